package dev.trawl.cli.files;

import dev.trawl.TrawlException;
import dev.trawl.formats.Opener;
import dev.trawl.formats.StoredForm;
import dev.trawl.formats.options.Word;
import dev.trawl.formats.output.OutputLayout;
import dev.trawl.formats.output.OutputLayout.Target;
import dev.trawl.internal.base.Failures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The plan of a filtered copy: which inputs this run searches, and where each of them goes. */
public final class Copies {
  private final OutputLayout layout;
  private final List<Operand> inputs = new ArrayList<>();
  private final List<Target> targets = new ArrayList<>();
  private final Map<Operand, Copy> opened = new ConcurrentHashMap<>();
  private boolean skippedAny;

  /** Where an input's records go, and how they are stored. */
  public record Copy(Target target, StoredForm form) {}

  private record Placed(Path input, Target target) {}

  /**
   * Lists and checks all of the inputs, also those of other shards, so that every shard refuses
   * what one would.
   */
  public Copies(
      Operands operands, Opener opener, Word folder, @Nullable Shard shard, boolean skipsExisting) {
    try {
      layout = new OutputLayout(folder.text(), folder.path());
    } catch (IOException e) {
      throw Failures.of(folder.text(), e);
    }
    Map<Operand, Placed> places = new HashMap<>();
    List<Operand> all = list(operands, places);
    layout.check();
    // Shares come before skipping, so that they do not depend on how far other shards have got.
    for (Operand operand : shard == null ? all : shard.wholeFiles(all)) {
      Placed placed = places.get(operand);
      if (placed == null) {
        inputs.add(operand); // It cannot be read, and the search says why.
        continue;
      }
      targets.add(placed.target());
      if (skipsExisting && Files.isRegularFile(placed.target().path())) {
        skippedAny = true;
      } else {
        inputs.add(operands.inspected(operand, input -> inspect(input, placed, opener)));
      }
    }
  }

  public Target root() {
    return layout.root();
  }

  /** The inputs to search. */
  public List<Operand> inputs() {
    return inputs;
  }

  /** This shard's files, with those that are skipped. */
  public List<Target> targets() {
    return targets;
  }

  public boolean skippedAny() {
    return skippedAny;
  }

  /** The copy of one of the {@link #inputs}, once; null if opening it has failed. */
  public @Nullable Copy take(Operand input) {
    return opened.remove(input);
  }

  private void inspect(Operand input, Placed placed, Opener opener) throws IOException {
    StoredForm form = StoredForm.of(Files.newInputStream(placed.input()), opener);
    opened.put(input, new Copy(placed.target(), form));
  }

  private List<Operand> list(Operands operands, Map<Operand, Placed> places) {
    Walker.Observer observer =
        new Walker.Observer() {
          @Override
          public void folder(Word name, Path path, BasicFileAttributes attributes)
              throws IOException {
            layout.protect(name.text(), path, attributes);
          }

          @Override
          public void file(Operand file, Path path, Path relative, BasicFileAttributes attributes)
              throws IOException {
            layout.protect(file.name(), path, attributes);
            places.put(file, new Placed(path, layout.place(file.name(), relative)));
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
