package dev.trawl.bench;

import dev.trawl.datasets.Genome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code bin/bench genome}: host removal with a genome of a human's size. */
@Command(
    name = "genome",
    sortOptions = false,
    description = {
      "Generate a genome of 3.1 Gbp with repeats, compile its index, and search reads with it.",
      "Takes 9 GB of disk while it runs, and writes genome.md. The exit status is 1 if an answer is"
          + " wrong or a limit is missed."
    })
final class HostRemoval implements Callable<Integer> {
  private static final String INDEX = "genome.trawl";
  private static final int K = 31;
  private static final int COMPILE_SECONDS = 300;
  private static final long COMPILE_BYTES = 8_000_000_000L;
  private static final long SEARCH_BYTES = 4_500_000_000L;
  private static final Stopwatch STOPWATCH = new Stopwatch(3600);

  @Option(names = "--scale", paramLabel = "X", description = "Size of the genome and reads (1).")
  private double scale = 1;

  @Option(names = "--seed", paramLabel = "N", description = "Seed of what is generated (1).")
  private long seed = 1;

  @Option(
      names = "--keep",
      description =
          "Keep the genome, its index and the reads in DIR. A later run uses that genome.")
  private boolean keep;

  @Option(names = "--out", paramLabel = "DIR", description = "Where results go (target/bench).")
  private Path out = Workspace.HOME;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Print this help.")
  boolean help;

  private final MarkdownTable table =
      new MarkdownTable("step", "time", "CPU time", "memory", "answer", "verdict");
  private boolean sound = true;

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (!(scale > 0)) {
      throw new IllegalArgumentException("--scale must be above 0");
    }
    Genome genome = new Genome(Files.createDirectories(out), seed, scale);
    Path index = out.resolve(INDEX);
    Path stamp = out.resolve("genome.txt");
    try {
      // The stamp is written last, and says which genome the files hold.
      String recipe = "seed " + seed + ", scale " + scale + "\n";
      if (!Files.exists(stamp) || !Files.readString(stamp).equals(recipe)) {
        Files.deleteIfExists(stamp);
        genome.write();
        Files.writeString(stamp, recipe);
      }
      measure(genome);
      String report =
          Units.count(genome.bases())
              + " bases; the index has "
              + Units.bytes(Files.exists(index) ? Files.size(index) : 0)
              + ". "
              + Host.current().describe()
              + ".\n\n"
              + table;
      Files.writeString(out.resolve("genome.md"), report);
      System.out.print(report);
    } finally {
      if (!keep) {
        for (Path file :
            List.of(
                stamp,
                index,
                genome.reference(),
                genome.ownReadsFile(),
                genome.foreignReadsFile())) {
          Files.deleteIfExists(file);
        }
      }
    }
    return sound ? 0 : 1;
  }

  private void measure(Genome genome) throws IOException, InterruptedException {
    time("trawl --version"); // A launcher's first run writes its class-data archive.
    Path fasta = genome.reference().getFileName();
    time("md5sum " + fasta); // Brings the file into the page cache.
    Timing md5sum = time("md5sum " + fasta);
    add("md5sum of the FASTA file, on one thread", md5sum, null, true);
    Timing compile = time("trawl seq compile -k " + K + " -f " + fasta + " -o " + INDEX);
    add(
        "compile, at " + compile.describeRatioTo(md5sum) + " the speed of md5sum",
        compile,
        null,
        compile.seconds() < COMPILE_SECONDS && compile.peakBytes() < COMPILE_BYTES);
    if (compile.finished()) {
      String own = Units.count(genome.ownReads()) + " of its reads";
      Path ownReads = genome.ownReadsFile().getFileName();
      String foreign = Units.count(genome.foreignReads()) + " random reads";
      search("no reads", Path.of("/dev/null"), 1, 0);
      search(own, ownReads, 1, genome.ownReads());
      search(own + ", every K-mer", ownReads, Genome.READ_LENGTH - K + 1, genome.ownReads());
      search(foreign, genome.foreignReadsFile().getFileName(), 1, 0);
    }
  }

  private void search(String what, Path reads, int minHits, long expected)
      throws IOException, InterruptedException {
    time("cat " + INDEX + " " + reads + " >/dev/null"); // Brings the files into the page cache.
    Timing timing =
        time("trawl seq grep -c --min-hits " + minHits + " --dict " + INDEX + " " + reads);
    add(what, timing, expected, timing.peakBytes() <= SEARCH_BYTES);
  }

  private void add(String step, Timing timing, @Nullable Long expected, boolean withinLimits) {
    boolean right = timing.finished() && Objects.equals(timing.answer(), expected);
    sound &= right && withinLimits;
    table.add(
        step,
        timing.describeTime(),
        Units.seconds(timing.cpuSeconds()),
        timing.describeMemory(),
        timing.answer() == null ? timing.failure() : Units.count(timing.answer()),
        !right ? "WRONG" : withinLimits ? "ok" : "OVER THE LIMIT");
  }

  private Timing time(String command) throws IOException, InterruptedException {
    return STOPWATCH.time(new Invocation(Script.of(command), out));
  }
}
