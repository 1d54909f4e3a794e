package dev.trawl.formats.fields;

/** The formats whose records have fields. */
public enum RecordFormat {
  JSONL,
  /** JSON values in any layout. Each element of an outermost array is a record. */
  JSON,
  /** A table whose delimiter is told from its content. */
  CSV,
  TSV,
  /** WARC and WET. */
  WARC,
  PARQUET
}
