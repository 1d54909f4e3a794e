package dev.trawl.cli.seq;

import dev.trawl.formats.options.Arguments;
import dev.trawl.formats.output.Fields;
import dev.trawl.formats.output.Json;
import dev.trawl.internal.sink.OutputBuffer;
import dev.trawl.seq.Locator;
import org.jspecify.annotations.Nullable;

/** The ways of printing a hit with its letters. */
abstract sealed class LocationRows implements Locator.Output {
  final OutputBuffer out;

  // The latest record's name, and how it is written.
  private byte @Nullable [] id;
  private byte[] writtenId = {};

  private LocationRows(OutputBuffer out) {
    this.out = out;
  }

  /** Writes a name. A header may hold tabs, which would shift the columns after it. */
  static void writeName(byte[] name, OutputBuffer out) {
    out.write(written(name));
  }

  static byte[] written(byte[] name) {
    if (Fields.isPlain(name)) {
      return name;
    }
    byte[] spaced = name.clone();
    for (int at = 0; at < spaced.length; at++) {
      spaced[at] = spaced[at] == '\t' ? (byte) ' ' : spaced[at];
    }
    return Fields.escaped(spaced);
  }

  final void id(Locator.Location hit) {
    if (hit.id() != id) {
      id = hit.id();
      writtenId = written(id);
    }
    out.write(writtenId);
    out.write('\t');
  }

  final void field(byte[] bytes) {
    writeName(bytes, out);
    out.write('\t');
  }

  final void field(long number) {
    out.number(number);
    out.write('\t');
  }

  private static char strand(Locator.Location hit) {
    return hit.reversed() ? '-' : '+';
  }

  /** The table of seqkit locate, whose positions count from 1 and include the end. */
  static final class Table extends LocationRows {
    static final String HEADER = "seqID\tpatternName\tpattern\tstrand\tstart\tend\tmatched\n";

    Table(OutputBuffer out) {
      super(out);
    }

    @Override
    public void write(Locator.Location hit) {
      id(hit);
      field(hit.name());
      field(hit.pattern());
      out.write(strand(hit));
      out.write('\t');
      field(hit.start() + 1);
      field(hit.end());
      Fields.write(hit.matched(), out);
      out.write('\n');
    }
  }

  /** The file, the table's columns under their names, the mismatches or edits, and any PAM. */
  static final class JsonLines extends LocationRows {
    private final Json lines;
    private final byte[] file;
    private final boolean withEdits;
    private final boolean withPam;
    private final boolean withPam5;

    JsonLines(OutputBuffer out, byte[] file, Arguments arguments) {
      super(out);
      this.file = file;
      withEdits = arguments.has(QueryOptions.EDITS);
      withPam = arguments.has(SiteOptions.PAM);
      withPam5 = arguments.has(SiteOptions.PAM5);
      lines = new Json(out);
    }

    @Override
    public boolean needsFlanks() {
      return withPam || withPam5;
    }

    @Override
    public boolean needsCigars() {
      return withEdits;
    }

    @Override
    public void write(Locator.Location hit) {
      lines.line(
          json -> {
            Json.bytesField(json, "file", file);
            Json.bytesField(json, "seqID", hit.id());
            Json.bytesField(json, "patternName", hit.name());
            Json.bytesField(json, "pattern", hit.pattern());
            json.writeStringField("strand", String.valueOf(strand(hit)));
            json.writeNumberField("start", hit.start() + 1);
            json.writeNumberField("end", hit.end());
            Json.bytesField(json, "matched", hit.matched());
            json.writeNumberField(withEdits ? "edits" : "mismatches", hit.mismatches());
            if (withEdits) {
              json.writeStringField("cigar", hit.cigar());
            }
            if (withPam) {
              Json.bytesField(json, "pam", hit.after());
            }
            if (withPam5) {
              Json.bytesField(json, "pam5", hit.before());
            }
          });
    }
  }
}
