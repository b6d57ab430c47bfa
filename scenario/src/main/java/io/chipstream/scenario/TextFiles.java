package io.chipstream.scenario;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;

/** Reads text as editors save it: UTF-8, UTF-16 or UTF-32, with or without a byte-order mark. */
public final class TextFiles {
  private static final int BYTE_ORDER_MARK = 0xFEFF;
  private static final int HEAD_BYTES = 4;

  private TextFiles() {}

  /** Streams a file's text. Bytes that are not text read as U+FFFD. */
  public static BufferedReader open(Path file) throws IOException {
    return open(Files.newInputStream(file));
  }

  /** Streams text, and closes {@code bytes} with it. Bytes that are not text read as U+FFFD. */
  public static BufferedReader open(InputStream bytes) throws IOException {
    InputStream in = new BufferedInputStream(bytes);
    in.mark(HEAD_BYTES);
    Charset charset = charsetOf(in.readNBytes(HEAD_BYTES));
    in.reset();
    BufferedReader reader = new BufferedReader(new InputStreamReader(in, charset));
    reader.mark(1);
    if (reader.read() != BYTE_ORDER_MARK) {
      reader.reset();
    }
    return reader;
  }

  /**
   * Reads a whole file, with every line ended by a line feed alone. Text that is not Unicode is
   * taken as Windows-1252.
   *
   * @throws BadInputException if it cannot be read, is not text or has more than {@code mostBytes}
   */
  public static String read(Path file, int mostBytes) {
    byte[] bytes = bytes(file, mostBytes);
    String text = decode(bytes);
    if (text.indexOf('\0') >= 0) {
      throw new BadInputException(file + " is not a text file");
    }
    int start = !text.isEmpty() && text.charAt(0) == BYTE_ORDER_MARK ? 1 : 0;
    return text.substring(start).replace("\r\n", "\n").replace('\r', '\n');
  }

  private static byte[] bytes(Path file, int mostBytes) {
    if (Files.isDirectory(file)) {
      throw new BadInputException(file + " is a folder, not a file");
    }
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(mostBytes + 1);
      if (bytes.length > mostBytes) {
        throw new BadInputException(file + " is larger than the limit of " + mostBytes + " bytes");
      }
      return bytes;
    } catch (NoSuchFileException e) {
      throw new BadInputException(file + " does not exist");
    } catch (AccessDeniedException e) {
      throw new BadInputException(file + " cannot be read: permission denied");
    } catch (IOException e) {
      throw new BadInputException(file + " cannot be read: " + e.getMessage());
    }
  }

  private static String decode(byte[] bytes) {
    try {
      return charsetOf(bytes).newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      return new String(bytes, Charset.forName("windows-1252"));
    }
  }

  /** By the byte-order mark, or else by the zero bytes of a first character that is ASCII. */
  private static Charset charsetOf(byte[] head) {
    int[] b = new int[HEAD_BYTES];
    Arrays.setAll(b, i -> i < head.length ? head[i] & 0xFF : -1);
    boolean littleEndian = (b[0] == 0xFF && b[1] == 0xFE) || (b[0] > 0 && b[1] == 0);
    if (littleEndian) {
      return b[2] == 0 && b[3] == 0 ? Charset.forName("UTF-32LE") : StandardCharsets.UTF_16LE;
    }
    if (b[0] == 0 && b[1] == 0) {
      return Charset.forName("UTF-32BE");
    }
    return b[0] == 0 || (b[0] == 0xFE && b[1] == 0xFF) ? StandardCharsets.UTF_16BE : UTF_8;
  }
}
