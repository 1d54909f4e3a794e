package dev.trawl.cli.files;

import static java.util.Objects.requireNonNull;

import dev.trawl.TrawlException;
import dev.trawl.formats.Opener;
import dev.trawl.formats.StoredForm;
import dev.trawl.formats.options.Word;
import dev.trawl.formats.output.OutputLayout;
import dev.trawl.formats.output.OutputLayout.Target;
import dev.trawl.formats.output.OutputTree;
import dev.trawl.formats.output.ParquetCopies;
import dev.trawl.formats.output.Stamps;
import dev.trawl.internal.base.Failures;
import dev.trawl.internal.input.Content;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The plan of a filtered copy: which inputs this run searches, and where each of them goes. */
public final class Copies {
  private final OutputLayout layout;
  private final List<Operand> inputs = new ArrayList<>();
  private final List<Target> targets = new ArrayList<>();
  private final Map<Operand, Copy> opened = new ConcurrentHashMap<>();
  private final Map<Path, List<Path>> inputFolders = new HashMap<>();
  private final Map<Operand, OutputTree.Copy> unopened = new ConcurrentHashMap<>();
  private final Opener opener;
  private final ParquetCopies parquet;
  private final Map<Operand, Operand> mates = new HashMap<>();
  private boolean skippedAny;

  /** Where an input's records go, and how they are stored. */
  public record Copy(OutputTree.Copy file, StoredForm form) {}

  /**
   * Lists and checks all of the inputs, also those of other shards, so that every shard refuses
   * what one would.
   *
   * @param paired whether the second half of the inputs are the mates of the first
   * @param alsoRead the lists and other files that no copy may replace
   */
  public Copies(
      Operands operands,
      boolean paired,
      Opener opener,
      Word folder,
      List<Word> alsoRead,
      Stamps stamps,
      @Nullable Shard shard,
      boolean skipsExisting,
      long memory) {
    this.opener = opener;
    parquet = new ParquetCopies(memory);
    try {
      layout = new OutputLayout(folder.text(), folder.path());
      for (Path file : Word.regularFiles(alsoRead)) {
        layout.protect(file.toString(), file, Operands.attributes(file, true));
      }
    } catch (IOException e) {
      throw Failures.of(folder.text(), e);
    }
    StampFolders stamped = new StampFolders(stamps);
    Map<Operand, OutputTree.Copy> places = new HashMap<>();
    List<Operand> all = list(operands, stamped, places);
    layout.check();
    List<Operand> firsts = paired ? all.subList(0, all.size() / 2) : all;
    Map<Operand, Operand> seconds = new HashMap<>();
    for (int i = 0; paired && i < firsts.size(); i++) {
      seconds.put(firsts.get(i), all.get(firsts.size() + i));
    }
    // Shares come before skipping, so that they do not depend on how far other shards have got.
    for (Operand first : shard == null ? firsts : shard.wholeFiles(firsts)) {
      List<Operand> sample =
          paired ? List.of(first, requireNonNull(seconds.get(first))) : List.of(first);
      try {
        List<OutputTree.Copy> copies = copiesOf(sample, places, stamped);
        copies.forEach(copy -> targets.add(copy.target()));
        if (skipsExisting && !copies.isEmpty() && copies.stream().allMatch(Copies::isUpToDate)) {
          skippedAny = true;
          continue;
        }
        List<Operand> inspected = new ArrayList<>(sample);
        for (int i = 0; i < copies.size(); i++) {
          OutputTree.Copy copy = copies.get(i);
          stamped.deleteAll(copy.stamp());
          inspected.set(i, operands.inspected(sample.get(i), this::inspect));
          unopened.put(inspected.get(i), copy);
        }
        inputs.add(inspected.get(0));
        if (paired) {
          mates.put(inspected.get(0), inspected.get(1));
        }
      } catch (IOException e) {
        throw Failures.of(requireNonNull(places.get(first)).target().name(), e);
      }
    }
  }

  /** None if one of the files cannot be read. The search then says why. */
  private static List<OutputTree.Copy> copiesOf(
      List<Operand> sample, Map<Operand, OutputTree.Copy> places, StampFolders stamped)
      throws IOException {
    List<OutputTree.Copy> copies = new ArrayList<>();
    for (Operand file : sample) {
      OutputTree.Copy placed = places.get(file);
      if (placed == null) {
        return List.of();
      }
      copies.add(placed);
    }
    // What is selected of each file of mates depends on the other too.
    List<Path> both = copies.stream().map(OutputTree.Copy::input).toList();
    for (int i = 0; copies.size() > 1 && i < copies.size(); i++) {
      Target target = copies.get(i).target();
      copies.set(i, new OutputTree.Copy(target, both.get(i), stamped.stampOf(both, target.path())));
    }
    return copies;
  }

  private static boolean isUpToDate(OutputTree.Copy copy) {
    return Files.isRegularFile(copy.target().path()) && Files.isDirectory(copy.stamp());
  }

  public Target root() {
    return layout.root();
  }

  /** The inputs to search, without the files of second mates. */
  public List<Operand> inputs() {
    return inputs;
  }

  /** One of the {@link #inputs}, and then the file of its mates if it has one. */
  public List<Operand> sampleOf(Operand input) {
    Operand second = mates.get(input);
    return second == null ? List.of(input) : List.of(input, second);
  }

  /** This shard's files, with those that are skipped. */
  public List<Target> targets() {
    return targets;
  }

  /** For each folder of copies, the searched folders that it stands for. */
  public Map<Path, List<Path>> inputFolders() {
    return inputFolders;
  }

  public boolean skippedAny() {
    return skippedAny;
  }

  /** The copy of one of the {@link #inputs}, once; null if opening it has failed. */
  public @Nullable Copy take(Operand input) {
    return opened.remove(input);
  }

  /** Whether one of the {@link #inputs} that has not been searched yet is WARC or WET. */
  public boolean isWarc(Operand input) {
    try {
      inspect(input);
    } catch (IOException e) {
      // Opening it for the search fails in the same way, and reports that in its turn.
    }
    Copy copy = opened.get(input);
    return copy != null && copy.form().isWarc();
  }

  private void inspect(Operand input) throws IOException {
    OutputTree.Copy placed = unopened.get(input);
    if (placed == null) {
      return;
    }
    StoredForm form;
    try (Content stored = Content.of(placed.input())) {
      form =
          opener.readsRecords() && stored instanceof Content.Seekable file && Opener.isParquet(file)
              ? parquet.formOf(input.name(), placed.input())
              : StoredForm.of(stored.stream(), opener);
    }
    opened.put(input, new Copy(placed, form));
    unopened.remove(input);
  }

  /** Pairs the folders above a copy with those above its input, as far up as they were searched. */
  private void pairFolders(Path input, Path copy, Set<Path> searched) {
    Path from = input.getParent();
    Path to = copy.getParent();
    for (;
        searched.contains(from) && to != null && to.startsWith(root().path());
        to = to.getParent()) {
      List<Path> sources = inputFolders.computeIfAbsent(to, folder -> new ArrayList<>());
      if (!sources.contains(from)) {
        sources.add(from);
      }
      from = requireNonNull(from).getParent();
    }
  }

  private List<Operand> list(
      Operands operands, StampFolders stamped, Map<Operand, OutputTree.Copy> places) {
    Set<Path> searched = new HashSet<>();
    Walker.Observer observer =
        new Walker.Observer() {
          @Override
          public void folder(Word name, Path path, BasicFileAttributes attributes)
              throws IOException {
            layout.protect(name.text(), path, attributes);
            searched.add(path);
          }

          @Override
          public void file(Operand file, Path path, Path relative, BasicFileAttributes attributes)
              throws IOException {
            layout.protect(file.name(), path, attributes);
            Target target = layout.place(file.name(), relative);
            pairFolders(path, target.path(), searched);
            places.put(
                file,
                new OutputTree.Copy(target, path, stamped.stampOf(List.of(path), target.path())));
          }
        };
    List<Operand> all = new ArrayList<>();
    for (Walker walker = new Walker(operands, observer); walker.hasNext(); ) {
      Operand operand = walker.next();
      if (operand.storedSize() == Operand.STREAM) {
        throw new TrawlException(
            operand.name() + ": --output-dir needs regular files, not a stream");
      }
      all.add(operand);
    }
    return all;
  }
}
