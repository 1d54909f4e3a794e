package dev.trawl.cli.job;

import dev.trawl.cli.files.Copies;
import dev.trawl.cli.files.Shard;
import dev.trawl.cli.files.Traversal;
import dev.trawl.formats.options.Arguments;
import dev.trawl.formats.options.Option;
import dev.trawl.formats.options.Word;
import dev.trawl.formats.output.OutputTree;
import dev.trawl.formats.output.Template;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.base.Sizes;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The options of a filtered copy, which {@code grep}, {@code seq grep} and {@code replace} share.
 */
public final class OutputDir {
  public static final Option OPTION =
      new Option("--output-dir=DIR", "write what is selected of each file to its name under DIR");
  public static final Option UNMATCHED =
      new Option("--unmatched-dir=DIR", "and what is not selected, to its name under this DIR");
  public static final Option SKIP_EXISTING =
      new Option("--skip-existing", "keep the copies that are up to date, to resume a run");

  private static final long MEMORY_PER_COMPRESSOR = 64 * Sizes.MIB;

  private OutputDir() {}

  /** Null if no copy is asked for. */
  public static Copies.@Nullable Request request(Arguments arguments) {
    if (!arguments.has(OPTION)) {
      arguments.refuse("needs --output-dir", UNMATCHED, SKIP_EXISTING);
      return null;
    }
    List<Word> folders = new ArrayList<>();
    for (Option option : List.of(OPTION, UNMATCHED)) {
      for (Arguments.Given folder : arguments.all(option)) {
        if (folder.value().bytes().length == 0 || folder.value().isDash()) {
          throw arguments.invalid(folder, "a folder");
        }
        folders.add(folder.value());
      }
    }
    return new Copies.Request(
        folders,
        arguments.has(SKIP_EXISTING),
        arguments.has(Template.WITH),
        arguments.values(ResourceOptions.SUMMARY));
  }

  /** The options that cannot change what a copy holds: the shared ones, and a command's own. */
  public static List<Option> neutral(Option... own) {
    List<Option> neutral = new ArrayList<>(ResourceOptions.OPTIONS.options());
    neutral.addAll(Traversal.OPTIONS);
    neutral.addAll(List.of(OPTION, UNMATCHED, SKIP_EXISTING, Shard.OPTION));
    neutral.addAll(List.of(own));
    return neutral;
  }

  public static OutputTree open(Copies copies, Settings settings) {
    long affordable = settings.memory() / MEMORY_PER_COMPRESSOR / copies.roots().size();
    int threads = (int) Sizes.clamp(affordable, 1, settings.threads());
    return new OutputTree(copies.roots(), copies.targets(), copies.inputFolders(), threads);
  }
}
