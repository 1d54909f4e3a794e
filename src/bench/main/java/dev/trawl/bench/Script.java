package dev.trawl.bench;

/**
 * A command for bash, with what must be done around it. Trawl's and its peers' are all written so.
 * They run in the workloads' folder, with the variables {@code LIST}, {@code TEXT} and {@code
 * CORES}.
 *
 * @param before what prepares each run, and is not timed
 * @param after what follows each run, and is not timed; what it prints counts as the command's
 * @param answer an expression over all that is printed; each match adds its first group, or one if
 *     there is none, to the program's count
 */
record Script(String before, String command, String after, String answer) {
  /** One that prints its count alone on a line. */
  static Script of(String command) {
    return new Script("", command, "", "(?m)^(\\d+)$");
  }

  /** One whose output goes into a new file, and whose count is that file's lines. */
  static Script intoFile(String command) {
    return new Script("rm -f out", command + " >out", "wc -l <out; rm out", "(?m)^(\\d+)$");
  }

  /** This script, after a recipe that writes {@code $NEW} has made a file that was missing. */
  Script needing(String file, String recipe) {
    String make =
        "[ -e %s ] || { NEW=%1$s.part; rm -rf $NEW; %s && mv $NEW %1$s; } || exit\n"
            .formatted(file, recipe);
    return new Script(make + before, command, after, answer);
  }

  Script answering(String expression) {
    return new Script(before, command, after, expression);
  }

  Script withOptions(String options) {
    return new Script(before, command + " " + options, after, answer);
  }
}
