package dev.trawl.cli;

import dev.trawl.TrawlException;
import dev.trawl.cli.find.CountCommand;
import dev.trawl.cli.find.FindCommand;
import dev.trawl.cli.frame.Command;
import dev.trawl.cli.grep.GrepCommand;
import dev.trawl.cli.replace.ReplaceCommand;
import dev.trawl.cli.seq.SeqCompileCommand;
import dev.trawl.cli.seq.SeqCountCommand;
import dev.trawl.cli.seq.SeqGrepCommand;
import dev.trawl.cli.seq.SeqLocateCommand;
import java.util.ArrayList;
import java.util.List;

/** The table of commands. Only the one that runs is loaded. */
final class Commands {
  static final List<String> NAMES =
      List.of(
          "grep",
          "find",
          "count",
          "replace",
          "seq grep",
          "seq locate",
          "seq count",
          "seq compile",
          "compile",
          "explain",
          "devices");

  private Commands() {}

  static Command named(String name) {
    return switch (name) {
      case "grep" -> new GrepCommand();
      case "find" -> new FindCommand();
      case "count" -> new CountCommand();
      case "replace" -> new ReplaceCommand();
      case "seq grep" -> new SeqGrepCommand();
      case "seq locate" -> new SeqLocateCommand();
      case "seq count" -> new SeqCountCommand();
      case "seq compile" -> new SeqCompileCommand();
      case "compile" -> new CompileCommand();
      case "explain" -> new ExplainCommand();
      case "devices" -> new DevicesCommand();
      default -> throw new TrawlException("unknown command '" + name + "'; try 'trawl --help'");
    };
  }

  /** The commands whose names start with this word and have another, such as "seq grep". */
  static List<String> family(String word) {
    List<String> family = new ArrayList<>();
    for (String name : NAMES) {
      if (name.startsWith(word + " ")) {
        family.add(name);
      }
    }
    return family;
  }
}
