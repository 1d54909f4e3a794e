package dev.trawl.gpu.cuda;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.trawl.gpu.DriverDevice;
import dev.trawl.spi.BackendException;
import dev.trawl.spi.Device;
import java.util.ArrayList;
import java.util.List;
import jcuda.LogLevel;
import jcuda.driver.CUdevice;
import jcuda.driver.CUdevice_attribute;
import jcuda.driver.CUresult;
import jcuda.driver.JCudaDriver;

/** A CUDA device and its properties. */
record CudaDevice(CUdevice handle) {
  /**
   * CUDA 10.0. JCuda binds each function at its first call, and a missing one ends the process, so
   * only functions that this version has may be called.
   */
  private static final int OLDEST_DRIVER = 10_000;

  /** The compute capability that the PTX is made for, times ten. */
  private static final int OLDEST_CARD = 52;

  /** The devices in the driver's order, which is fastest first. */
  static List<Device> list() {
    // JCuda logs to standard output. Its errors also come back as statuses or exceptions.
    JCudaDriver.setLogLevel(LogLevel.LOG_QUIET);
    CudaErrors.check("cuInit", () -> JCudaDriver.cuInit(0));
    int[] version = new int[1];
    CudaErrors.check("cuDriverGetVersion", () -> JCudaDriver.cuDriverGetVersion(version));
    if (version[0] < OLDEST_DRIVER) {
      String offered = version[0] / 1000 + "." + version[0] % 1000 / 10;
      throw new BackendException(
          "the driver offers CUDA " + offered + " and Trawl needs 10.0", CudaErrors.UPDATE, null);
    }
    int[] count = new int[1];
    CudaErrors.check("cuDeviceGetCount", () -> JCudaDriver.cuDeviceGetCount(count));
    if (count[0] == 0) {
      CudaErrors.check("finding a device", () -> CUresult.CUDA_ERROR_NO_DEVICE);
    }
    List<Device> devices = new ArrayList<>();
    for (int ordinal = 0; ordinal < count[0]; ordinal++) {
      devices.add(describe(ordinal));
    }
    return devices;
  }

  /** Refuses a card that cannot run the PTX. */
  void requireSupported() {
    int major = attribute(CUdevice_attribute.CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MAJOR);
    int minor = attribute(CUdevice_attribute.CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MINOR);
    if (10 * major + minor < OLDEST_CARD) {
      throw new BackendException(
          "the card has compute capability " + major + "." + minor + " and the kernels need 5.2",
          "use --backend opencl",
          null);
    }
  }

  int attribute(int name) {
    int[] value = new int[1];
    CudaErrors.check(
        "cuDeviceGetAttribute", () -> JCudaDriver.cuDeviceGetAttribute(value, name, handle));
    return value[0];
  }

  long memoryBytes() {
    long[] bytes = new long[1];
    CudaErrors.check("cuDeviceTotalMem", () -> JCudaDriver.cuDeviceTotalMem(bytes, handle));
    return bytes[0];
  }

  private static Device describe(int ordinal) {
    CUdevice handle = new CUdevice();
    CudaErrors.check("cuDeviceGet", () -> JCudaDriver.cuDeviceGet(handle, ordinal));
    byte[] name = new byte[256];
    CudaErrors.check(
        "cuDeviceGetName", () -> JCudaDriver.cuDeviceGetName(name, name.length, handle));
    CudaDevice device = new CudaDevice(handle);
    return new DriverDevice(
        new String(name, UTF_8).split("\0", -1)[0],
        true,
        device.memoryBytes(),
        () -> new CudaDriver(device));
  }
}
