package dev.trawl.gpucheck;

import dev.trawl.spi.DeviceText;
import dev.trawl.spi.LoadedTable;
import dev.trawl.spi.Session;
import dev.trawl.spi.Table;
import dev.trawl.spi.Traffic;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A session of the {@link TimedBackend}. When it closes, it writes a row of its search's traffic,
 * and then one for each kernel.
 */
final class ReportingSession implements Session {
  private final Session session;
  private final Path rowsFile;
  private @Nullable Traffic beforeSearch;
  private long launches;

  ReportingSession(Session session, Path rowsFile) {
    this.session = session;
    this.rowsFile = rowsFile;
  }

  /** A search first asks this when the self-test is over and its tables are loaded. */
  @Override
  public synchronized int launchBytes() {
    if (beforeSearch == null) {
      beforeSearch = session.traffic();
      launches = 0;
      TimedBackend.take();
    }
    return session.launchBytes();
  }

  @Override
  public long largestArrayBytes() {
    return session.largestArrayBytes();
  }

  @Override
  public boolean canHold(long... arrayBytes) {
    return session.canHold(arrayBytes);
  }

  @Override
  public @Nullable LoadedTable load(Table table) {
    return session.load(table);
  }

  @Override
  public synchronized DeviceText newText(int bytes) {
    launches++;
    return session.newText(bytes);
  }

  @Override
  public Traffic traffic() {
    return session.traffic();
  }

  @Override
  public synchronized void close() {
    try (session) {
      if (beforeSearch != null) {
        Row.write(rows(beforeSearch, session.traffic()), rowsFile);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private List<Row> rows(Traffic before, Traffic after) {
    List<Row> rows = new ArrayList<>();
    rows.add(
        new Row()
            .with("launches", launches)
            .with("waitsEach", (double) (after.waits() - before.waits()) / Math.max(1, launches))
            .with("bytesSent", after.bytesToDevice() - before.bytesToDevice())
            .with("bytesBack", after.bytesFromDevice() - before.bytesFromDevice()));
    TimedBackend.take().forEach((kernel, total) -> rows.add(total.row(kernel)));
    return rows;
  }
}
