package dev.trawl.cli;

import dev.trawl.internal.base.Bytes;
import dev.trawl.internal.kernel.Kernels;

/** Does the slow parts of a new JVM's set-up on another core, while the options are parsed. */
final class Preloader extends Thread {
  Preloader() {
    super("trawl-loader");
    setDaemon(true);
  }

  @Override
  public void run() {
    // The first use of a VarHandle sets up most of java.lang.invoke, which lambdas need too.
    Bytes.word(new byte[Long.BYTES], 0);
    Kernels.areInUse();
  }
}
