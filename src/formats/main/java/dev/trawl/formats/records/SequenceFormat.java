package dev.trawl.formats.records;

/** The formats in which records of sequences are read and written. */
public enum SequenceFormat {
  FASTA,
  FASTQ,
  BAM
}
