package dev.trawl.bench;

/** What a program counts, and how Trawl is asked for the same. */
enum Question {
  LINES(trawl("grep -c"), "lines"),
  OCCURRENCES(trawl("count --total"), "occurrences"),
  OCCURRENCES_IN_FOLDER(trawl("count --total -r"), "occurrences"),
  OCCURRENCES_IN_FIELD(trawl("count --total -r --field text"), "occurrences"),
  OCCURRENCES_IN_PIPE(Script.of("cat $TEXT | trawl count --total -f $LIST"), "occurrences"),
  LEFTMOST_MATCHES(trawl("count --total --match leftmost-longest"), "matches"),
  RAW_LINES(trawl("grep -c -a --raw"), "lines"),
  RAW_OCCURRENCES(trawl("count --total --raw"), "occurrences"),
  UNLISTED_LINES(trawl("grep -vxc"), "lines"),
  LINES_BY_WORD(trawl("grep -wc"), "lines"),
  LINES_BY_INDICATOR(trawl("grep -c --indicators"), "lines"),
  ROWS_BY_KEY(trawl("grep -xc --field 1"), "rows"),
  DOCUMENTS(trawl("grep -rc --ngrams 13 --field text").answering("(?m):(\\d+)$"), "documents"),
  COPIED_LINES(Script.intoFile("trawl grep -v -f $LIST $TEXT"), "lines"),
  WRITTEN_ROWS(Script.intoFile("trawl find -f $LIST $TEXT"), "rows"),
  READS(trawl("seq grep -c"), "reads"),
  READS_BY_KMER(trawl("seq grep -c -k 31"), "reads"),
  READS_BY_EDITS(trawl("seq grep -c --edits 3"), "reads"),
  READS_BY_FRACTION(
      Script.of("trawl seq grep -c --min-fraction 0.05 --dict $LIST.trawl $TEXT")
          .needing("$LIST.trawl", "trawl seq compile -k 31 -f $LIST -o $NEW"),
      "reads"),
  ASSIGNED_READS(trawl("seq count -k 31 --best").answering("(?m)^(\\d+)\\t"), "reads"),
  GUIDES(trawl("seq count -P -m 1").answering("(?m)^(\\d+)\\t"), "hits"),
  SITES(trawl("seq locate --bed -m 3").answering("(?m)\\t[+-]$"), "sites");

  final String unit;

  @SuppressWarnings("ImmutableEnumChecker") // It is a record of strings.
  final Script script;

  Question(Script script, String unit) {
    this.script = script;
    this.unit = unit;
  }

  static Script trawl(String words) {
    return Script.of("trawl " + words + " -f $LIST $TEXT");
  }
}
