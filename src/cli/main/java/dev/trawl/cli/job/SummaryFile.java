package dev.trawl.cli.job;

import dev.trawl.TrawlException;
import dev.trawl.cli.files.Operand;
import dev.trawl.formats.output.Output;
import dev.trawl.formats.output.OutputFile;
import dev.trawl.formats.output.SummaryJson;
import dev.trawl.internal.sink.BatchSink;
import dev.trawl.internal.sink.Summary;

/** {@code --summary}: what one search has read and selected, as a JSON object. */
public final class SummaryFile {
  private final Summary summary;
  private final OutputFiles files;
  private final String unit;

  /**
   * Comes before the search.
   *
   * @param unit the key for the size of the inputs
   */
  public SummaryFile(BatchSink sink, OutputFiles files, String unit) {
    files.check(ResourceOptions.SUMMARY);
    this.summary = sink.summarize();
    this.files = files;
    this.unit = unit;
  }

  /** Comes after it. The file is opened only now, so that no search of its folder finds it. */
  public void write(Output standard) {
    OutputFile file = files.open(ResourceOptions.SUMMARY);
    Output out = file == null ? standard : file.output();
    SummaryJson.write(summary.entries().stream().map(SummaryFile::rowOf).toList(), unit, out);
    out.flush();
  }

  private static SummaryJson.Row rowOf(Summary.Entry entry) {
    TrawlException failure = entry.failure();
    return new SummaryJson.Row(
        Operand.of(entry.input()).label(),
        entry.records(),
        entry.selected(),
        entry.size(),
        failure == null ? null : failure.getMessage());
  }
}
