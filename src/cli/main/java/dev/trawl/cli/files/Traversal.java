package dev.trawl.cli.files;

import dev.trawl.cli.frame.Arguments;
import dev.trawl.cli.frame.Option;
import dev.trawl.cli.frame.Word;
import java.util.List;
import java.util.function.Consumer;

/** The options that say which files the operands stand for. */
public final class Traversal {
  private static final Option RECURSIVE = new Option("-r, --recursive", "search folders");
  private static final Option FOLLOW =
      new Option("-R, --dereference-recursive", "likewise, following symbolic links");
  private static final Option FOLDERS =
      new Option("-d, --directories=ACTION", "read (an error), skip or recurse");
  private static final Option INCLUDE = new Option("--include=GLOB", "search only such files");
  private static final Option EXCLUDE = new Option("--exclude=GLOB", "skip such files");
  private static final Option EXCLUDE_FOLDER =
      new Option("--exclude-dir=GLOB", "skip such folders");
  private static final Option LABEL = new Option("--label=NAME", "call standard input NAME");

  public static final List<Option> OPTIONS =
      List.of(RECURSIVE, FOLLOW, FOLDERS, INCLUDE, EXCLUDE, EXCLUDE_FOLDER, LABEL);

  /** What becomes of an operand that is a folder. */
  enum Folders {
    READ,
    SKIP,
    RECURSE
  }

  final Folders folders;
  final boolean followsLinks;
  final Globs fileGlobs = new Globs();
  final Globs folderGlobs = new Globs();
  final Word label;
  final Consumer<String> warnings;

  public Traversal(Arguments arguments, Consumer<String> warnings) {
    this.warnings = warnings;
    Folders chosen = arguments.choice(FOLDERS, Folders.values(), Folders.READ);
    Arguments.Given last = arguments.last(RECURSIVE, FOLLOW, FOLDERS);
    folders = last == null || last.is(FOLDERS) ? chosen : Folders.RECURSE;
    followsLinks = arguments.has(FOLLOW);
    label = arguments.word(LABEL, "(standard input)");
    for (Arguments.Given glob : arguments.all(INCLUDE, EXCLUDE)) {
      fileGlobs.add(glob.value().text(), glob.is(INCLUDE));
    }
    for (Arguments.Given glob : arguments.all(EXCLUDE_FOLDER)) {
      folderGlobs.add(glob.value().text().replaceAll("(?<=.)/+$", ""), false);
    }
  }
}
