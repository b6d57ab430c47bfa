package io.chipstream.benchmarks.errorcurves;

import io.chipstream.benchmarks.Chart;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntFunction;

/** Measures the reference receiver's error curves: {@code error-curves [PART] [BLOCKS]}. */
public final class Main {
  private static final int BLOCKS = 2000;

  private Main() {}

  public static void main(String[] args) throws IOException {
    Map<String, IntFunction<Chart>> parts = new LinkedHashMap<>();
    parts.put("uncoded", Sweeps::uncoded);
    parts.put("static", Sweeps::referenceChannels);
    parts.put("fading-3.84", blocks -> Sweeps.fading("tdd-3.84", blocks));
    parts.put("fading-1.28", blocks -> Sweeps.fading("tdd-1.28", blocks));
    parts.put("arrays", ArraySweeps::elements);
    parts.put("tstd", ArraySweeps::tstd);
    String usage = "usage: error-curves [all|%s] [BLOCKS, from 100]";
    String chosen = args.length > 0 ? args[0] : "all";
    boolean known = chosen.equals("all") || parts.containsKey(chosen);
    if (!known || args.length > 2 || (args.length == 2 && !args[1].matches("[1-9][0-9]{2,6}"))) {
      System.err.println(usage.formatted(String.join("|", parts.keySet())));
      System.exit(2);
    }
    int blocks = args.length > 1 ? Integer.parseInt(args[1]) : BLOCKS;
    Locale.setDefault(Locale.ROOT);
    Path folder = SweptLink.FOLDER;
    Files.createDirectories(folder);
    for (Map.Entry<String, IntFunction<Chart>> part : parts.entrySet()) {
      if (chosen.equals("all") || chosen.equals(part.getKey())) {
        Path file = folder.resolve("errors-" + part.getKey() + ".svg");
        part.getValue().apply(blocks).write(file);
        System.out.println("Drawn in " + file + "\n");
      }
    }
  }
}
