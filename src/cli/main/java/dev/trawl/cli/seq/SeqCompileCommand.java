package dev.trawl.cli.seq;

import dev.trawl.cli.frame.Command;
import dev.trawl.cli.frame.Console;
import dev.trawl.cli.job.ResourceOptions;
import dev.trawl.cli.job.StoredList;
import dev.trawl.formats.lists.ListOptions;
import dev.trawl.formats.options.Arguments;
import dev.trawl.formats.options.Decoding;
import dev.trawl.formats.options.Manual;
import dev.trawl.formats.options.Option;
import dev.trawl.seq.IndexCompiler;
import dev.trawl.seq.LeftOut;
import dev.trawl.seq.index.KmerIndex;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** {@code trawl seq compile}: stores a reference with the index of its K-mers. */
public final class SeqCompileCommand implements Command {
  private static final Option OUTPUT = new Option("-o, --output=FILE", "the index to write");

  @Override
  public Manual manual() {
    List<Option> reference = new ArrayList<>(SeqPatterns.SOURCES);
    reference.addAll(List.of(Decoding.PATTERN_ENCODING, Decoding.RAW));
    return new Manual(
        "Store the index of a reference's K-mers, for --dict",
        "[OPTION...] -k K -f FILE -o NAME.trawl",
        List.of(
            new Manual.Section("Reference", reference),
            new Manual.Section(
                "Index",
                List.of(
                    QueryOptions.K,
                    QueryOptions.SKIP_N,
                    QueryOptions.MIN_ENTROPY,
                    QueryOptions.EXCEPT,
                    OUTPUT)),
            new Manual.Section(
                "Resources (without --memory, an index takes what it needs)",
                List.of(ResourceOptions.THREADS, ResourceOptions.MEMORY, ResourceOptions.STATS))),
        List.of(
            "trawl seq compile -k 31 --skip-n -f human.fa.gz -o human.trawl",
            "trawl seq compile -k 31 --min-entropy 0.5 --except microbes.fa -f human.fa -o host.trawl"));
  }

  @Override
  public int run(Arguments arguments, Console console) {
    if (!arguments.operands().isEmpty()
        || !arguments.has(SeqPatterns.PATTERN, SeqPatterns.FILE, ListOptions.DICTIONARY)) {
      throw arguments.misuse("name the reference with -f FILE, and the index with -o FILE");
    }
    Path output =
        StoredList.destination(arguments, OUTPUT, "index", SeqPatterns.FILE, QueryOptions.EXCEPT);
    ResourceOptions resources = new ResourceOptions(arguments, console);
    SeqPatterns patterns = new SeqPatterns(arguments, console, resources);
    int k = patterns.query().k();
    if (k == 0) {
      throw arguments.misuse(
          "give the K-mers' length with -k; 'trawl compile' stores a list of whole patterns");
    }
    if (!KmerIndex.supports(k)) {
      throw arguments.misuse(
          "an index needs -k from "
              + KmerIndex.SHORTEST_K
              + " to "
              + KmerIndex.LONGEST_K
              + "; search with -f for other lengths");
    }
    IndexCompiler compiler = new IndexCompiler(patterns.query(), patterns.indexResources());
    LeftOut leftOut = patterns.leftOut();
    patterns.read(compiler);
    compiler.save(
        output,
        leftOut,
        StoredList.sources(
            arguments, SeqPatterns.FILE, ListOptions.DICTIONARY, QueryOptions.EXCEPT));
    resources.reportBuild();
    return SELECTED;
  }
}
