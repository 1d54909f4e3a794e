package dev.trawl.gpucheck;

import dev.trawl.datasets.Dataset;
import dev.trawl.datasets.SweepData;
import dev.trawl.datasets.TextKind;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Locale;

/** A command and its data, in order of value. The generators must need no corpus. */
enum TimedCommand {
  BARCODES("seq grep -c --edits 3", dataset(Dataset.BARCODES)),
  OFFTARGET("seq locate --bed -m 3", dataset(Dataset.OFFTARGET)),
  RANDOM("grep -c", dataset(Dataset.RANDOM)),
  PHRASES("grep -c", dataset(Dataset.PHRASES)),
  LONG("seq grep -c --min-hits 100", dataset(Dataset.LONG), "seq compile -k 31", ""),
  HOST("seq grep -c -k 31", dataset(Dataset.HOST)),
  SCREEN("seq count -P -m 1", dataset(Dataset.SCREEN)),
  URLS("grep -vxc", dataset(Dataset.URLS)),
  IOCS("count --total", dataset(Dataset.IOCS)),
  LATIN_LEXICON("count --total", latin(800_000, 12), "", "--engine dfa"),
  LATIN_WORDS("count --total", latin(20_000, 10), "", "--engine bfsm"),
  SIGNATURES("count --total --raw", dataset(Dataset.SIGNATURES));

  private static final long SEED = 1;
  private static final int LATIN_BYTES = 400_000_000;

  /** The arguments of {@code trawl}, without the backend and the files. */
  final String command;

  /** What is added to them when the kernels are timed alone. */
  final String kernelOptions;

  /** The command that stores the list beforehand, if the search reads a stored one. */
  private final String compiler;

  @SuppressWarnings("ImmutableEnumChecker") // Generators hold no state.
  private final Generator generator;

  private interface Generator {
    void write(double scale, Path list, Path text) throws IOException;
  }

  TimedCommand(String command, Generator generator) {
    this(command, generator, "", "");
  }

  TimedCommand(String command, Generator generator, String compiler, String kernelOptions) {
    this.command = command;
    this.compiler = compiler;
    this.kernelOptions = kernelOptions;
    this.generator = generator;
  }

  String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  Path listIn(Path folder) {
    return folder.resolve("list");
  }

  Path textIn(Path folder) {
    return folder.resolve("text");
  }

  /** Replaces the files in the folder. A scale of 1 is the full size. */
  void generate(double scale, Path folder) throws IOException {
    generator.write(scale, listIn(folder), textIn(folder));
  }

  /** Stores the generated list if the search needs that, and returns the seconds that it took. */
  double compile(Turn turn) throws IOException {
    if (compiler.isEmpty()) {
      return 0;
    }
    Path folder = turn.workspace().folder();
    List<String> words = turn.trawl(compiler);
    words.addAll(List.of("-f", listIn(folder).toString(), "-o", storedIn(folder).toString()));
    Child child = turn.run(words);
    child.requireSuccess();
    return child.seconds();
  }

  /** The arguments that name the list. */
  List<String> listArguments(Path folder) {
    return compiler.isEmpty()
        ? List.of("-f", listIn(folder).toString())
        : List.of("--dict", storedIn(folder).toString());
  }

  private static Path storedIn(Path folder) {
    return folder.resolve("stored");
  }

  private static Generator dataset(Dataset dataset) {
    return (scale, list, text) -> {
      Path folder = list.resolveSibling("dataset");
      dataset.provideMadeUp(folder, SEED, scale);
      Files.move(dataset.patternsIn(folder), list, StandardCopyOption.REPLACE_EXISTING);
      Files.move(dataset.textIn(folder), text, StandardCopyOption.REPLACE_EXISTING);
    };
  }

  /** Prose of made-up words, and pieces of it that match everywhere. */
  private static Generator latin(int patterns, int longest) {
    return (scale, list, text) -> {
      SweepData data = new SweepData(TextKind.LATIN, SEED, (int) (scale * LATIN_BYTES));
      SweepData.Shape shape =
          new SweepData.Shape((int) (scale * patterns), 3, longest, 100, false, false);
      try (OutputStream listOut = Files.newOutputStream(list);
          OutputStream textOut = Files.newOutputStream(text)) {
        data.writeList(shape, listOut);
        data.writeText(shape, textOut);
      }
    };
  }
}
