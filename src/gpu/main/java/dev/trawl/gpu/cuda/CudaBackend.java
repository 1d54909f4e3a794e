package dev.trawl.gpu.cuda;

import dev.trawl.gpu.Kernel;
import dev.trawl.loader.Binding;
import dev.trawl.spi.Backend;
import dev.trawl.spi.Device;
import java.util.List;

/** The {@code cuda} backend. It names no class of JCuda, so finding it loads none. */
public final class CudaBackend implements Backend {
  @Override
  public String name() {
    return "cuda";
  }

  @Override
  public int tableLayout() {
    return Kernel.TABLE_LAYOUT;
  }

  @Override
  public boolean mayHaveGpu() {
    return Binding.CUDA.seesGpu();
  }

  @Override
  public List<Device> devices() {
    Binding.CUDA.load();
    return CudaDevice.list();
  }
}
