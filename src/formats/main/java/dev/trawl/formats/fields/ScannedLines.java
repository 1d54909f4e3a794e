package dev.trawl.formats.fields;

/** The records {@code [first, end)} that a scanner found, and where in the text it stopped. */
record ScannedLines(RecordScanner scanner, Lines text, int first, int end, int stop) {}
