package dev.trawl.gpu;

import dev.trawl.spi.AutomatonTables;
import dev.trawl.spi.BfsmTables;
import dev.trawl.spi.DfaTables;
import dev.trawl.spi.Goal;
import dev.trawl.spi.Scan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** The tables of {@code run_dfa} or {@code run_bfsm}, on the device. */
final class DeviceAutomaton extends DeviceTable {
  /** The size of a Stream in the kernel, and of an Order. */
  static final int NOTE_BYTES = 3 * Integer.BYTES;

  private static final int BYTE_VALUES = 256;

  private final DeviceSession session;
  private final Tiling tiling;
  private final int longest;
  private final Kernel kernel;
  private final List<Object> tableArguments = new ArrayList<>();
  private final int scratchBytes;

  DeviceAutomaton(DeviceSession session, AutomatonTables tables) {
    this.session = session;
    this.tiling = session.tiling();
    this.longest = Math.max(1, tables.longestPattern());

    if (tables instanceof DfaTables dfa) {
      kernel = Kernel.RUN_DFA;
      int[] classOf = new int[BYTE_VALUES];
      Arrays.setAll(classOf, value -> dfa.classOf()[value] & 0xff);
      scratchBytes = uploadCommon(classOf, HostArray.of(dfa.rows()), dfa.results());
      Collections.addAll(tableArguments, dfa.rows().length, dfa.classes());
      tableArguments.add(session.upload(HostArray.of(dfa.labels())));
      upload(dfa.firstChild(), dfa.fail(), dfa.stateOf());
    } else {
      BfsmTables bfsm = (BfsmTables) tables;
      kernel = Kernel.RUN_BFSM;
      scratchBytes = uploadCommon(bfsm.defaults(), HostArray.of(bfsm.tests()), bfsm.results());
      upload(bfsm.targets(), bfsm.accepting(), bfsm.ranks());
    }
  }

  @Override
  CallBuffers.Mirror firstOutput(CallBuffers buffers) {
    return buffers.notes;
  }

  @Override
  Scan queue(CallBuffers buffers, int length, int lineEnds, Goal goal) {
    return new AutomatonScan(session, this, buffers, length, lineEnds);
  }

  Tiling tiling() {
    return tiling;
  }

  int streamBytes(int length) {
    return tiling.streamBytes(length, session.limits());
  }

  int longest() {
    return longest;
  }

  /** Queues one pass, whose arguments come before the tables. */
  void launch(CallBuffers buffers, int threads, Object... passArguments) {
    List<Object> arguments = new ArrayList<>(Arrays.asList(passArguments));
    arguments.addAll(tableArguments);
    buffers.launchThreads(kernel, threads, scratchBytes, arguments.toArray());
  }

  /**
   * Uploads the tables common to DFA and B-FSM; returns the scratch bytes that cache their start.
   */
  private int uploadCommon(int[] byByte, HostArray table, int[] results) {
    int room = session.scratchBytes() / Integer.BYTES - BYTE_VALUES;
    int hotWords = (int) Math.min(room, table.bytes() / Integer.BYTES);
    upload(byByte);
    Collections.addAll(tableArguments, session.upload(table), hotWords);
    upload(results);
    return (BYTE_VALUES + hotWords) * Integer.BYTES;
  }

  private void upload(int[]... arrays) {
    for (int[] array : arrays) {
      tableArguments.add(session.upload(HostArray.of(array)));
    }
  }
}
