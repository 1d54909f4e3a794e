package dev.trawl.cli;

import dev.trawl.seq.AgreementTest;

/** The property test of sequence search, on a device. */
class SequencesOnOpenClTest extends AgreementTest {
  @Override
  protected String backend() {
    return "opencl";
  }

  @Override
  protected int trials() {
    return 150;
  }
}
