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
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The plan of a filtered copy: which inputs this run searches, and where each of them goes. */
public final class Copies {
  private final OutputLayout layout;

  /** That layout, and then the one for the records that are not selected, if they are copied. */
  private final List<OutputLayout> layouts = new ArrayList<>();

  private final List<Operand> inputs = new ArrayList<>();
  private final List<Target> targets = new ArrayList<>();
  private final Map<Operand, Copy> opened = new ConcurrentHashMap<>();
  private final Map<Path, List<Path>> inputFolders = new HashMap<>();
  private final Map<Operand, List<OutputTree.Copy>> unopened = new ConcurrentHashMap<>();
  private final Opener opener;
  private final ParquetCopies parquet;
  private final Map<Operand, Operand> mates = new HashMap<>();
  private boolean skippedAny;

  /** Where an input's selected records go, perhaps then its others, and how they are stored. */
  public record Copy(List<OutputTree.Copy> files, StoredForm form) {}

  /**
   * What a command line asks for.
   *
   * @param folders that of the selected records, and perhaps one for the others
   * @param edits whether the copies have changed values, and not chosen records
   * @param alsoWritten the other outputs, which may replace no copy
   */
  public record Request(
      List<Word> folders, boolean skipsExisting, boolean edits, List<Word> alsoWritten) {}

  private record Place(Path input, List<Target> targets) {}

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
      Request request,
      List<Word> alsoRead,
      Stamps stamps,
      @Nullable Shard shard,
      long memory) {
    this.opener = opener;
    parquet = new ParquetCopies(memory, request.edits());
    Word folder = request.folders().get(0);
    try {
      layout = new OutputLayout(folder.text(), folder.path());
      layouts.add(layout);
      for (Word other : request.folders().subList(1, request.folders().size())) {
        layouts.add(layout.beside(other.text(), other.path()));
      }
      for (Path file : Word.regularFiles(alsoRead)) {
        layout.protect(file.toString(), file, Operands.attributes(file, true));
      }
    } catch (IOException e) {
      throw Failures.of(folder.text(), e);
    }
    StampFolders stamped = new StampFolders(stamps);
    Map<Operand, Place> places = new HashMap<>();
    List<Operand> all = list(operands, places);
    layouts.forEach(OutputLayout::check);
    request.alsoWritten().forEach(this::refuseCopyAt);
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
        List<List<OutputTree.Copy>> copies = copiesOf(sample, places, stamped);
        List<OutputTree.Copy> each = copies.stream().flatMap(List::stream).toList();
        each.forEach(copy -> targets.add(copy.target()));
        if (request.skipsExisting()
            && !each.isEmpty()
            && each.stream().allMatch(Copies::isUpToDate)) {
          skippedAny = true;
          continue;
        }
        for (OutputTree.Copy copy : each) {
          stamped.deleteAll(copy.stamp());
        }
        List<Operand> inspected = new ArrayList<>(sample);
        for (int i = 0; i < copies.size(); i++) {
          inspected.set(i, operands.inspected(sample.get(i), this::inspect));
          unopened.put(inspected.get(i), copies.get(i));
        }
        inputs.add(inspected.get(0));
        if (paired) {
          mates.put(inspected.get(0), inspected.get(1));
        }
      } catch (IOException e) {
        throw Failures.of(requireNonNull(places.get(first)).targets().get(0).name(), e);
      }
    }
  }

  /** Each file's copies, by folder. None if one cannot be read; the search then says why. */
  private static List<List<OutputTree.Copy>> copiesOf(
      List<Operand> sample, Map<Operand, Place> places, StampFolders stamped) throws IOException {
    List<Place> placed = sample.stream().map(places::get).filter(Objects::nonNull).toList();
    if (placed.size() < sample.size()) {
      return List.of();
    }
    // What is selected of each file of mates depends on the other too.
    List<Path> read = placed.stream().map(Place::input).toList();
    List<List<OutputTree.Copy>> copies = new ArrayList<>();
    for (Place place : placed) {
      List<OutputTree.Copy> ofFile = new ArrayList<>();
      for (Target target : place.targets()) {
        Path stamp = stamped.stampOf(read, target.path(), !ofFile.isEmpty());
        ofFile.add(new OutputTree.Copy(target, place.input(), stamp));
      }
      copies.add(ofFile);
    }
    return copies;
  }

  private void refuseCopyAt(Word output) {
    try {
      for (OutputLayout each : layouts) {
        each.refuseClaimed(output.text(), output.path());
      }
    } catch (IOException e) {
      throw Failures.of(output.text(), e);
    }
  }

  private static boolean isUpToDate(OutputTree.Copy copy) {
    return Files.isRegularFile(copy.target().path()) && Files.isDirectory(copy.stamp());
  }

  public List<Target> roots() {
    return layouts.stream().map(OutputLayout::root).toList();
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
    List<OutputTree.Copy> placed = unopened.get(input);
    if (placed == null) {
      return;
    }
    Path path = placed.get(0).input();
    StoredForm form;
    try (Content stored = Content.of(path)) {
      form =
          opener.readsRecords() && stored instanceof Content.Seekable file && Opener.isParquet(file)
              ? parquet.formOf(input.name(), path)
              : StoredForm.of(stored.stream(), opener);
    }
    opened.put(input, new Copy(placed, form));
    unopened.remove(input);
  }

  /** Pairs the folders above a copy with those above its input, as far up as they were searched. */
  private void pairFolders(Path input, Path copy, Target root, Set<Path> searched) {
    Path from = input.getParent();
    Path to = copy.getParent();
    for (;
        searched.contains(from) && to != null && to.startsWith(root.path());
        to = to.getParent()) {
      List<Path> sources = inputFolders.computeIfAbsent(to, folder -> new ArrayList<>());
      if (!sources.contains(from)) {
        sources.add(from);
      }
      from = requireNonNull(from).getParent();
    }
  }

  private List<Operand> list(Operands operands, Map<Operand, Place> places) {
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
            List<Target> placed = new ArrayList<>();
            for (OutputLayout each : layouts) {
              Target target = each.place(file.name(), relative);
              pairFolders(path, target.path(), each.root(), searched);
              placed.add(target);
            }
            places.put(file, new Place(path, placed));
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
