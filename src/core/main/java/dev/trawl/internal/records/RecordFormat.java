package dev.trawl.internal.records;

/** The formats whose records have fields. */
public enum RecordFormat {
  JSONL,
  /** A table whose delimiter is told from its content. */
  CSV,
  TSV
}
