package io.chipstream.jobs;

import io.chipstream.studies.sweep.SweepStore;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.Optional;
import java.util.UUID;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.core.fs.Path;
import org.apache.flink.core.fs.local.LocalFileSystem;

/** A sweep's folder on any of Flink's file systems. */
record FlinkSweepStore(String folder) implements SweepStore, Serializable {
  /** A relative path would mean another folder to each TaskManager. */
  static FlinkSweepStore of(String folder) throws IOException {
    Path path = new Path(folder);
    return new FlinkSweepStore(path.makeQualified(path.getFileSystem()).toString());
  }

  /** The folder, if it is on this machine's own file system. */
  Optional<java.nio.file.Path> local() throws IOException {
    Path path = new Path(folder);
    return path.getFileSystem() instanceof LocalFileSystem system
        ? Optional.of(system.pathToFile(path).toPath())
        : Optional.empty();
  }

  @Override
  public Optional<InputStream> open(String name) throws IOException {
    Path file = new Path(folder, name);
    FileSystem system = file.getFileSystem();
    return system.exists(file) ? Optional.of(system.open(file)) : Optional.empty();
  }

  @Override
  public void replace(String name, Body body) throws IOException {
    Path file = new Path(folder, name);
    Path part = file.suffix("." + UUID.randomUUID() + ".part");
    FileSystem system = file.getFileSystem();
    try (OutputStream out = system.create(part, FileSystem.WriteMode.OVERWRITE)) {
      body.writeTo(out);
    }
    delete(name);
    if (!system.rename(part, file)) {
      throw new IOException("cannot write " + file);
    }
  }

  void delete(String name) throws IOException {
    Path file = new Path(folder, name);
    file.getFileSystem().delete(file, false);
  }
}
