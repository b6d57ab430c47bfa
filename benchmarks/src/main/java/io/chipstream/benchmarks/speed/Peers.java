package io.chipstream.benchmarks.speed;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Measures other people's programs, and the processor, with the sources in {@code peers/}. */
record Peers(Path sources, Path scratch) {
  /** Debian's GNU Radio is installed for this Python, which need not be the first on the path. */
  private static final String PYTHON = "/usr/bin/python3";

  double gnuRadio(String kind) throws IOException, InterruptedException {
    return figure(List.of(PYTHON, sources.resolve("gnuradio_links.py").toString(), kind));
  }

  double itpp(String kind) throws IOException, InterruptedException {
    return figure(List.of(compile("itpp", "-litpp"), kind));
  }

  double libfec(String decoder) throws IOException, InterruptedException {
    return figure(List.of(compile("libfec", "-lfec"), decoder));
  }

  double peak() throws IOException, InterruptedException {
    return figure(List.of(compile("peak", "-march=native")));
  }

  private String compile(String name, String flag) throws IOException, InterruptedException {
    Path program = scratch.resolve(name);
    if (!Files.exists(program)) {
      String source = sources.resolve(name + ".cpp").toString();
      Child.run(List.of("g++", "-O3", "-o", program.toString(), source, flag), scratch);
    }
    return program.toString();
  }

  private double figure(List<String> command) throws IOException, InterruptedException {
    return Double.parseDouble(Child.run(command, scratch));
  }
}
