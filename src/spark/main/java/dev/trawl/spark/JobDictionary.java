package dev.trawl.spark;

import dev.trawl.TrawlException;
import dev.trawl.formats.Opener;
import dev.trawl.formats.lists.ExclusionOptions;
import dev.trawl.formats.lists.ListOptions;
import dev.trawl.formats.options.Arguments;
import dev.trawl.formats.options.Decoding;
import dev.trawl.formats.options.RecordOptions;
import dev.trawl.formats.options.VerdictOptions;
import dev.trawl.formats.output.Stamps;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.base.Settings;
import dev.trawl.internal.input.Content;
import dev.trawl.internal.searcher.PatternList;
import dev.trawl.internal.searcher.Searcher;
import dev.trawl.spark.internal.HadoopPaths;
import dev.trawl.spark.internal.StoredFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.util.List;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaSparkContext;

/** Gets the job's dictionary on the driver: a stored one as it is, or one that it compiles. */
final class JobDictionary {
  private JobDictionary() {}

  /** Mistakes are found here, so that they do not fail every attempt at every task. */
  static BroadcastFile broadcast(
      JavaSparkContext context, Arguments arguments, Consumer<String> warnings) {
    Searcher.Options options =
        JobLine.searchOptions(arguments, Settings.defaults().threads(), warnings);
    if (arguments.has(ListOptions.DICTIONARY)) {
      ListOptions.requireOnlyDictionaries(arguments);
    }
    if (arguments.all(ListOptions.DICTIONARY).size() != 1
        || arguments.has(ExclusionOptions.EXCEPT, ExclusionOptions.MAX_SHARED)) {
      return compiled(context, arguments, options);
    }
    String name = arguments.word(ListOptions.DICTIONARY, "").text();
    BroadcastFile broadcast = new BroadcastFile(context, name);
    try {
      PatternList list =
          broadcast.shared(PatternList.class, file -> PatternList.open(file, options));
      ListOptions.requireAgreement(name, arguments, list);
      VerdictOptions.check(arguments, list);
      checkDecoding(arguments, list);
      return broadcast;
    } catch (TrawlException e) {
      broadcast.close();
      throw e;
    }
  }

  /** The stamps for copies that are made with this dictionary. */
  static Stamps stamps(BroadcastFile dictionary, Arguments arguments) {
    Searcher.Options options = JobLine.searchOptions(arguments, 1, leftToTheTasks -> {});
    return new Stamps(
        dictionary.shared(PatternList.class, file -> PatternList.open(file, options)),
        arguments,
        JobLine.NEUTRAL);
  }

  /** The files of the lists or of the dictionary. */
  static List<Path> files(Arguments arguments, Configuration hadoop) {
    return arguments
        .values(ListOptions.FILE, ListOptions.DICTIONARY, ExclusionOptions.EXCEPT)
        .stream()
        .filter(name -> !name.isDash())
        .map(name -> HadoopPaths.resolve(name.text(), hadoop))
        .toList();
  }

  private static BroadcastFile compiled(
      JavaSparkContext context, Arguments arguments, Searcher.Options options) {
    Configuration hadoop = context.hadoopConfiguration();
    ListOptions.ListFiles files =
        (name, opener) -> {
          if (name.isDash()) {
            return opener.decode(new Content.Streamed(System.in, true));
          }
          return StoredFile.open(HadoopPaths.resolve(name.text(), hadoop), hadoop, opener)
              .decoded();
        };
    List<Arguments.Given> sources = arguments.all(ListOptions.PATTERN, ListOptions.FILE);
    Settings settings = options.settings();
    PatternList whole =
        arguments.has(ListOptions.DICTIONARY)
            ? ListOptions.openDictionaries(
                arguments, file -> read(file.text(), hadoop, settings), settings)
            : ListOptions.read(sources, arguments, files, options.warnings(), settings);
    String name = "the compiled list";
    try (PatternList list =
            ListOptions.complete(whole, arguments, files, options.warnings(), settings);
        ScratchFile scratch = new ScratchFile("list.trawl")) {
      checkDecoding(arguments, list);
      new Searcher(list, options).save(scratch.path());
      return new BroadcastFile(context, name, () -> Files.newInputStream(scratch.path()));
    } catch (IOException e) {
      throw Failures.of(name, e);
    }
  }

  private static PatternList read(String name, Configuration hadoop, Settings settings) {
    try (InputStream stream = BroadcastFile.open(name, hadoop)) {
      return PatternList.read(name, stream, Searcher.Options.forListOnly(settings));
    } catch (IOException e) {
      throw Failures.of(name, e);
    }
  }

  private static void checkDecoding(Arguments arguments, PatternList list) {
    Opener opener = Decoding.inputOpener(arguments, list, 1);
    if (RecordOptions.areGiven(arguments) && opener.isRaw()) {
      throw arguments.misuse("--raw decodes nothing, so it cannot go with --field or --format");
    }
  }
}
