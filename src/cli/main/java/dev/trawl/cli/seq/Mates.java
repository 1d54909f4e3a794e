package dev.trawl.cli.seq;

import dev.trawl.cli.frame.Console;
import dev.trawl.cli.job.OutputDir;
import dev.trawl.formats.options.Arguments;
import dev.trawl.formats.options.Option;
import dev.trawl.formats.options.Word;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The options that make pairs of the reads. */
final class Mates {
  static final Option IN2 =
      Option.repeatable("--in2=FILE", "the second mates of an input's reads, once for each input");
  static final Option INTERLEAVED =
      new Option("--interleaved", "each two records of the input are a pair");
  static final Option NO_CHECK =
      new Option("--no-pair-check", "take mates by their position alone, whatever their IDs");

  static final List<Option> OPTIONS = List.of(IN2, INTERLEAVED, NO_CHECK);

  private Mates() {}

  /** The files to read: the operands, and after them their files of second mates. */
  static List<Word> inputs(Arguments arguments, List<Word> operands) {
    if (!arguments.has(IN2)) {
      return operands;
    }
    if (arguments.has(INTERLEAVED)) {
      throw arguments.misuse("--in2 and --interleaved cannot go together");
    }
    List<Word> seconds = arguments.values(IN2);
    if (seconds.size() != operands.size()) {
      throw arguments.misuse("give --in2 once for each file of first mates, in their order");
    }
    List<Word> all = new ArrayList<>(operands);
    all.addAll(seconds);
    return all;
  }

  /** For a command that would write the records of all samples to one output. */
  static void requireOneSample(Arguments arguments) {
    if (!arguments.has(OutputDir.OPTION) && arguments.values(IN2).size() > 1) {
      throw arguments.misuse("several --in2 need --output-dir, which writes a copy of each sample");
    }
  }

  /** Equal IDs are in step, so nothing else would show that the second mates are never read. */
  static void warnOfOneFileTwice(Arguments arguments, List<Word> inputs, Console console) {
    int samples = arguments.values(IN2).size();
    for (int i = 0; i < samples; i++) {
      if (Arrays.equals(inputs.get(i).bytes(), inputs.get(samples + i).bytes())) {
        console.warn(inputs.get(i).text() + ": the same file gives the first mates and the second");
      }
    }
  }
}
