package dev.trawl.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MixedCopyTest {
  @Test
  void statisticsAndTheSummaryCoverBothLinesAndWarcRecords(@TempDir Path folder) {
    Shell shell = new Shell(folder);
    String lines = "keep\nsecret\n";
    String warc = "WARC/1.0\r\nWARC-Type: conversion\r\nContent-Length: 4\r\n\r\nkeep\r\n\r\n";
    shell.file("lines", lines);
    shell.file("warc", warc);
    var result = shell.line("grep -v secret --stats --summary - --output-dir @clean @lines @warc");
    String bytes = "\"bytes\":" + (lines.length() + warc.length()) + ",";
    assertThat(result.out()).startsWith("{\"records\":3,\"selected\":2," + bytes);
    assertThat(result.err()).contains(bytes);
  }
}
