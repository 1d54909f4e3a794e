package dev.trawl.cli.seq;

import dev.trawl.TrawlException;
import dev.trawl.formats.records.SequenceFormat;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Keeps one output to one format, the one that its name promises. Records are never converted. */
final class OutputFormat {
  private static final Set<String> NOT_WRITTEN =
      Set.of(
          "sam", "cram", "sra", "2bit", "bed", "vcf", "gb", "gbk", "csv", "tsv", "json", "jsonl",
          "zip", "tar", "tgz", "7z", "rar", "tbz", "tbz2", "txz");
  private static final Set<String> OTHER_COMPRESSIONS =
      Set.of("z", "br", "bz", "bz3", "lz", "lzo", "zz", "deflate", "snappy");

  private final String name;
  private final boolean compressed;

  /** Null while it may have any. */
  private @Nullable SequenceFormat format;

  private String reason;

  OutputFormat(String name) {
    this.name = name;
    String plain =
        name.toLowerCase(Locale.ROOT)
            .replaceFirst("\\.(gz|gzip|bgz|bgzf|zst|zstd|xz|bz2|bzip2|lz4|sz|lzma)$", "");
    int dot = plain.lastIndexOf('.');
    String ending = dot < 0 ? "" : plain.substring(dot + 1);
    if (OTHER_COMPRESSIONS.contains(ending)) {
      throw new TrawlException(
          name
              + ": this compression cannot be written, so the name cannot end in "
              + name.substring(dot, plain.length())
              + "; use .gz, .zst, .xz or .bz2");
    }
    if (NOT_WRITTEN.contains(ending)) {
      throw new TrawlException(
          name
              + ": records are written as they were read, as FASTA, FASTQ or BAM, so the name cannot end in ."
              + ending);
    }
    compressed = plain.length() < name.length();
    format = named(ending);
    reason = "its name says " + format;
    if (compressed && isBam()) {
      throw new TrawlException(name + ": BAM has its own compression; end the name in .bam");
    }
  }

  String name() {
    return name;
  }

  boolean isBam() {
    return format == SequenceFormat.BAM;
  }

  /** Refuses an input whose records would not fit. */
  void admit(String input, SequenceFormat itsFormat) {
    if (itsFormat == SequenceFormat.BAM && compressed) {
      throw new TrawlException(
          name + ": " + input + " is BAM, which has its own compression; end the name in .bam");
    }
    if (format == null) {
      format = itsFormat;
      reason = input + " is " + format;
    } else if (format != itsFormat) {
      throw new TrawlException(
          name
              + ": "
              + reason
              + ", but "
              + input
              + " is "
              + itsFormat
              + ", and records are not converted");
    }
  }

  private static @Nullable SequenceFormat named(String ending) {
    return switch (ending) {
      case "fa", "fasta", "fas", "fna", "faa", "ffn", "frn", "fsa", "mfa" -> SequenceFormat.FASTA;
      case "fq", "fastq" -> SequenceFormat.FASTQ;
      case "bam", "ubam" -> SequenceFormat.BAM;
      default -> null;
    };
  }
}
