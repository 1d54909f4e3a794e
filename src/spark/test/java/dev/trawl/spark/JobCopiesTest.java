package dev.trawl.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.trawl.spark.internal.CopyFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The job's copies are safe to retry and to resume, and harm or expose nothing. */
class JobCopiesTest {
  @TempDir Path folder;

  /** Local files, with the rename of S3A. */
  public static final class ThrowingRename extends RawLocalFileSystem {
    @Override
    public boolean rename(org.apache.hadoop.fs.Path from, org.apache.hadoop.fs.Path to)
        throws IOException {
      if (exists(to)) {
        throw new FileAlreadyExistsException(to + " exists");
      }
      if (to.getName().equals("denied")) {
        throw new IOException("access denied");
      }
      return super.rename(from, to);
    }
  }

  @Test
  void aSecondAttemptSucceedsWhereRenameThrows() throws IOException {
    attempt("copy", "first");
    attempt("copy", "second");
    assertThat(folder.resolve("copy")).hasContent("first");
    assertThatThrownBy(() -> attempt("denied", "text")).hasMessage("access denied");
  }

  @Test
  void copiesFollowTheirListAndInputs() throws IOException {
    try (JobFixture fixture = new JobFixture(folder)) {
      Path input = fixture.write("in/a", "x\ny\n");
      Files.setPosixFilePermissions(input, PosixFilePermissions.fromString("rw-------"));
      Path out = fixture.path("out");
      Path copy = out.resolve("a");
      String line = "grep -v --skip-existing -f %s --output-dir %s %s";
      Path list = fixture.write("list", "x\n");
      fixture.job(line, list, out, input);
      assertThat(Files.getPosixFilePermissions(copy))
          .isEqualTo(Files.getPosixFilePermissions(input));
      Files.writeString(copy, "left alone");
      fixture.job(line, list, out, input);
      assertThat(copy).hasContent("left alone");
      fixture.job(line, fixture.write("list", "y\n"), out, input);
      assertThat(copy).hasContent("x");
      fixture.job(line, list, out, fixture.write("in/a", "xx\ny\n"));
      assertThat(copy).hasContent("xx");

      assertThatThrownBy(() -> fixture.job(line, copy, out, input))
          .hasMessageContaining("would replace");
      Path parts = fixture.output("grep -e xx %s", out);
      assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(parts)))
          .isEqualTo("rwx------");
      assertThat(fixture.warnings).isEmpty();
    }
  }

  private void attempt(String target, String text) throws IOException {
    Configuration hadoop = new Configuration();
    hadoop.set("fs.file.impl", ThrowingRename.class.getName());
    hadoop.setBoolean("fs.file.impl.disable.cache", true);
    String root = "file:" + folder + "/";
    Files.writeString(folder.resolve("input"), text);
    CopyFolder.Copy copy =
        new CopyFolder.Copy(root + "input", root + target, root + "stamp", root + "temporary");
    org.apache.hadoop.fs.Path written = copy.newTemporary(hadoop);
    Files.writeString(Path.of(written.toUri()), text);
    copy.commit(written, hadoop);
  }

  @Test
  void aCopyOfAnArchiveOrAnArrayKeepsItsShape() throws IOException {
    String record = "WARC/1.0\r\nWARC-Type: conversion\r\nContent-Length: 3\r\n\r\n%s\r\n\r\n";
    try (JobFixture fixture = new JobFixture(folder)) {
      Path out = fixture.path("out");
      Path wet = fixture.write("in/wet", record.formatted("a\nx") + record.formatted("a\nb"));
      fixture.job("grep -v -e x --output-dir %s %s", out, wet);
      assertThat(Files.readString(out.resolve("wet"))).isEqualTo(record.formatted("a\nb"));
      Path array = fixture.write("in/array", "[{\"t\":\"x\"},{\"t\":\"y\"}]");
      fixture.job("grep -v -e x --field t --output-dir %s %s", out, array);
      assertThat(out.resolve("array")).hasContent("[{\"t\":\"y\"}]");
    }
  }
}
