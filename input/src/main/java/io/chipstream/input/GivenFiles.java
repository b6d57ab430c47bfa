package io.chipstream.input;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;

/** The files that a call reads, which it must never write over or delete. */
public final class GivenFiles {
  /** What the user called each. */
  private final Map<Path, String> names = new LinkedHashMap<>();

  public void addOfScenario(Path file) {
    add("the scenario's file", file);
  }

  public void add(String name, Path file) {
    if (Files.isRegularFile(file)) {
      names.put(file, name);
    }
  }

  /**
   * Refuses the call if a given file is, or lies in, one of the places that {@code option} makes it
   * write. Links of either kind count.
   */
  public void requireOutside(String option, Collection<Path> written) throws IOException {
    for (Path place : written.stream().filter(Files::exists).toList()) {
      for (Map.Entry<Path, String> given : names.entrySet()) {
        Path file = given.getKey();
        if (Files.isSameFile(file, place)
            || (Files.isDirectory(place) && file.toRealPath().startsWith(place.toRealPath()))) {
          throw new BadInputException(
              "%s %s would be lost, since this command replaces %s. Give another %s, or move the file"
                  .formatted(given.getValue(), file, place, option));
        }
      }
    }
  }
}
