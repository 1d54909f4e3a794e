package dev.trawl.internal.warning;

import dev.trawl.internal.text.MatchRules;

/** Why a match may be missed, with the remedy on the command line and in the library. */
enum Cause {
  LIST_NOT_UTF_8(
      "the patterns are not UTF-8",
      "name their encoding, as in --pattern-encoding windows-1252 or UTF-16LE",
      "decode them, and add them as strings"),
  HOSTS(
      "this looks like a hosts file, and each address must match too",
      "use --pattern-format hosts, or --indicators",
      "add only the names"),
  TABLE_LIST(
      "this looks like a table, and each whole row must match",
      "name the column that holds the patterns with --pattern-field",
      "add only one column"),
  INDICATORS(
      "this looks like a feed, whose ranges, rules and defanged entries match only as they are written",
      "use --indicators",
      "build the dictionary with indicators(true)"),
  PLAIN_INDICATORS(
      "addresses, names and URLs also match inside longer ones, and not in other spellings",
      "unless that is meant, use --indicators, or -x for whole lines",
      "unless that is meant, build the dictionary with indicators(true)"),
  SKIPPED_RULES(
      "rules that cannot be honoured were skipped",
      "only whole domains, URLs, addresses and hashes are read, and a table needs --pattern-field",
      "only whole domains, URLs, addresses and hashes are read, one from each string"),
  JSON_LIST(
      "this looks like JSON Lines, and each whole object must match",
      "name the key that holds the patterns with --pattern-field",
      "add only the values"),
  JSON_ARRAY(
      "this looks like a JSON array, and the whole line must match",
      "put each string on a line of its own, as with jq -r '.[]'",
      "add each of its strings"),
  COMMENTS(
      "comment lines are patterns too, and a lone # matches every #",
      "use --pattern-format commented",
      "leave them out"),
  TRAILING_COMMENTS(
      "a comment after a pattern must match too",
      "unless that is meant, use --pattern-format commented",
      "unless that is meant, remove it"),
  LIST_NO_BREAK_SPACES(
      "a pattern holds a no-break space, which does not match a space",
      "unless that is meant, use --normalize",
      "unless that is meant, replace it with a space"),
  PADDING(
      "a pattern starts or ends with a space or a tab, which must match too",
      "unless that is meant, trim it; in a list of lines, --pattern-format commented does that",
      "unless that is meant, trim it"),
  STRAY_CR("a pattern holds a stray CR, which must match too", "remove it with tr -s '\\r' '\\n'"),
  QUOTES(
      "a pattern is in quotes, as a spreadsheet saves it, and they must match too",
      "unless that is meant, use --pattern-format csv",
      "unless that is meant, remove them"),
  STRING_LITERALS(
      "a pattern is in quotes, as in JSON or source code, and they must match too",
      "unless that is meant, remove them with sed -E 's/^[\"\\x27]//; s/[\"\\x27][,;]*\\r*$//'"),
  TOO_FEW_WORDS(
      "patterns with fewer words than a match needs can never match",
      "lower --ngrams, or search for them without it",
      "search for them with a dictionary of their own"),
  COMPRESSED_TEXT(
      "the text starts like compressed data", "decompress it first", "wrap it in Texts.decoded"),
  MARKED_TEXT(
      "the text starts with the byte-order mark of UTF-16 or UTF-32",
      "convert it to UTF-8",
      "wrap it in Texts.decoded"),
  TEXT_NOT_UTF_8(
      "the text is not UTF-8",
      "name its encoding, as in --encoding windows-1252 or UTF-16LE",
      "convert it to UTF-8"),
  ENCODED_BODIES(
      "this WARC file has compressed or chunked bodies, which are not decoded as lines",
      "search its records, with --format warc or --field body",
      "search its records, with Texts.warc"),
  MERGED_ROWS(
      "two quotes join what look like several rows into one record",
      "if the file has no quoting, quote its cells with sed 's/\"/\"\"/g; s/[^\\t\\r]\\+/\"&\"/g', with its delimiter for \\t",
      "if the text has no quoting, quote its cells"),
  SPACED_COLUMNS(
      "the table has no delimiter but spaces, so each line is one cell",
      "if spaces divide the columns, use --delimiter space",
      "if spaces divide the columns, name the delimiter \"space\""),
  DATABASE_ESCAPES(
      "the table's backslashes look like a database's escapes, and are searched as text",
      "if MySQL or PostgreSQL wrote it, use --escape mysql; if not, --escape quote says so",
      "if MySQL or PostgreSQL wrote it, use mysqlEscapes(); if not, backslashEscapes(false) says so"),
  CR_LINES(
      "lines end in CR alone, so the text is searched as one line",
      "convert it with tr '\\r' '\\n'"),
  DECOMPOSED_TEXT(
      "the text has decomposed characters (Unicode NFD) where the patterns have composed ones (NFC)",
      "use --normalize",
      "build the dictionary with normalize(true)"),
  DECOMPOSED_LIST(
      "the text has composed characters (Unicode NFC) where the patterns have decomposed ones (NFD)",
      "use --normalize",
      "build the dictionary with normalize(true)"),
  JSON_ESCAPES(
      "JSON escapes hide characters that the patterns have",
      "search the decoded values, with --field NAME or --format jsonl",
      "search the decoded values, as with Texts.jsonLines"),
  ESCAPED_GAPS(
      "JSON escapes such as \\n hide what lies between words",
      "search the decoded values, with --field NAME or --format jsonl",
      "search the decoded values, as with Texts.jsonLines"),
  NO_BREAK_SPACES(
      "the text has no-break spaces where the patterns have spaces",
      "use --normalize",
      "build the dictionary with normalize(true)");

  final String problem;
  final String commandRemedy;
  final String libraryRemedy;

  Cause(String problem, String remedy) {
    this(problem, remedy, remedy);
  }

  Cause(String problem, String commandRemedy, String libraryRemedy) {
    this.problem = problem;
    this.commandRemedy = commandRemedy;
    this.libraryRemedy = libraryRemedy;
  }

  /** Whether this can hide a match under these rules. */
  boolean appliesTo(MatchRules rules) {
    return switch (this) {
      case DECOMPOSED_TEXT, DECOMPOSED_LIST -> !rules.normalize();
      case NO_BREAK_SPACES, LIST_NO_BREAK_SPACES -> !rules.collapsesGaps();
      case INDICATORS, PLAIN_INDICATORS -> !rules.indicators() && rules.ngrams() == 0;
      case ESCAPED_GAPS -> rules.collapsesGaps();
      // With n-grams, ESCAPED_GAPS stands for the JSON escapes that matter.
      case JSON_ESCAPES -> rules.ngrams() == 0 && !rules.indicators();
      case COMMENTS, TRAILING_COMMENTS, PADDING, STRAY_CR, QUOTES, STRING_LITERALS ->
          rules.ngrams() == 0;
      default -> true;
    };
  }
}
