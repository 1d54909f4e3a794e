package dev.trawl.gpu.opencl;

import dev.trawl.gpu.CleanupStack;
import dev.trawl.gpu.Driver;
import dev.trawl.gpu.Kernel;
import dev.trawl.spi.BackendException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.function.ToIntFunction;
import org.jocl.CL;
import org.jocl.Pointer;
import org.jocl.Sizeof;
import org.jocl.cl_command_queue;
import org.jocl.cl_context;
import org.jocl.cl_context_properties;
import org.jocl.cl_device_id;
import org.jocl.cl_event;
import org.jocl.cl_kernel;
import org.jocl.cl_mem;
import org.jocl.cl_program;

/** An OpenCL context on one device, with the kernels built for it. */
final class OpenClDriver implements Driver {
  /** OpenCL cannot be asked how many threads a compute unit holds. Most cards hold about this. */
  private static final int THREADS_PER_GPU_UNIT = 2048;

  private final CleanupStack releases = new CleanupStack();
  private final QueuedCopy write = new QueuedCopy("clEnqueueWriteBuffer");
  private final QueuedCopy read = new QueuedCopy("clEnqueueReadBuffer");
  private final cl_device_id device;
  private final cl_context context;
  private final cl_program program;
  private final Limits limits;
  private final long memoryBytes;

  private record Buffer(cl_mem handle) implements Memory {
    @Override
    public void close() {
      CleanupStack.quietly(() -> CL.clReleaseMemObject(handle));
    }
  }

  OpenClDriver(OpenClDevice described) {
    described.requireSupported();
    device = described.id();
    memoryBytes = described.number(CL.CL_DEVICE_GLOBAL_MEM_SIZE);
    try {
      context = createContext(described);
      program = buildProgram();
      limits = queryLimits(described);
    } catch (RuntimeException e) {
      releases.run();
      throw e;
    }
  }

  @Override
  public Limits limits() {
    return limits;
  }

  @Override
  public long memoryBytes() {
    return memoryBytes;
  }

  @Override
  public Memory allocate(long bytes) {
    return createBuffer(CL.CL_MEM_READ_WRITE, bytes);
  }

  @Override
  public Queue newQueue(int stagingBytes) {
    return new CommandQueue(stagingBytes);
  }

  @Override
  public void close() {
    releases.run();
  }

  private cl_context createContext(OpenClDevice described) {
    cl_context_properties properties = new cl_context_properties();
    properties.addProperty(CL.CL_CONTEXT_PLATFORM, described.platform());
    cl_device_id[] devices = {device};
    cl_context created =
        OpenClErrors.create(
            "clCreateContext",
            status -> CL.clCreateContext(properties, 1, devices, null, null, status));
    releases.add(() -> CL.clReleaseContext(created));
    return created;
  }

  private cl_program buildProgram() {
    String[] source = {Kernel.source()};
    cl_program built =
        OpenClErrors.create(
            "clCreateProgramWithSource",
            status -> CL.clCreateProgramWithSource(context, 1, source, null, status));
    releases.add(() -> CL.clReleaseProgram(built));
    cl_device_id[] devices = {device};
    // Some drivers print their warnings on the process's stderr.
    int status =
        OpenClErrors.status(
            () -> CL.clBuildProgram(built, 1, devices, "-cl-std=CL1.2 -w", null, null));
    if (status == CL.CL_BUILD_PROGRAM_FAILURE) {
      throw new BackendException(
          "the driver cannot compile the kernels: " + firstError(built), OpenClErrors.UPDATE, null);
    }
    OpenClErrors.check("clBuildProgram", () -> status);
    return built;
  }

  private String firstError(cl_program failed) {
    byte[] log =
        OpenClDevice.answer(
            "clGetProgramBuildInfo",
            (size, value, needed) ->
                CL.clGetProgramBuildInfo(
                    failed, device, CL.CL_PROGRAM_BUILD_LOG, size, value, needed));
    List<String> lines = OpenClDevice.text(log).lines().toList();
    return lines.stream()
        .filter(line -> line.contains("error"))
        .findFirst()
        .orElse(lines.isEmpty() ? "its log is empty" : lines.get(0));
  }

  /** A kernel may allow a smaller group than the device does, and use some local memory itself. */
  private Limits queryLimits(OpenClDevice described) {
    long group = Math.min(LARGEST_GROUP, described.number(CL.CL_DEVICE_MAX_WORK_ITEM_SIZES));
    long reserved = 0;
    for (Kernel each : Kernel.values()) {
      cl_kernel kernel = createKernel(each, releases);
      group = Math.min(group, kernelLimit(kernel, CL.CL_KERNEL_WORK_GROUP_SIZE));
      reserved = Math.max(reserved, kernelLimit(kernel, CL.CL_KERNEL_LOCAL_MEM_SIZE));
    }
    // The scratch may be moved up to the alignment of OpenCL's widest type.
    long scratch = described.number(CL.CL_DEVICE_LOCAL_MEM_SIZE) - reserved - Sizeof.cl_long16;
    return new Limits(
        described.number(CL.CL_DEVICE_MAX_MEM_ALLOC_SIZE),
        (int) Math.min(scratch, Integer.MAX_VALUE),
        (int) group,
        residentGroups(described, group));
  }

  private static int residentGroups(OpenClDevice described, long group) {
    boolean isGpu = (described.number(CL.CL_DEVICE_TYPE) & CL.CL_DEVICE_TYPE_GPU) != 0;
    long each = isGpu ? THREADS_PER_GPU_UNIT / group : 1;
    long units = Math.min(described.number(CL.CL_DEVICE_MAX_COMPUTE_UNITS), 1 << 16);
    return (int) Math.max(1, each * units);
  }

  private long kernelLimit(cl_kernel kernel, int name) {
    return OpenClDevice.number(
        OpenClDevice.answer(
            "clGetKernelWorkGroupInfo",
            (size, value, needed) ->
                CL.clGetKernelWorkGroupInfo(kernel, device, name, size, value, needed)));
  }

  private cl_kernel createKernel(Kernel kernel, CleanupStack owner) {
    cl_kernel created =
        OpenClErrors.create(
            "clCreateKernel", status -> CL.clCreateKernel(program, kernel.symbol(), status));
    owner.add(() -> CL.clReleaseKernel(created));
    return created;
  }

  private Buffer createBuffer(long flags, long bytes) {
    return new Buffer(
        OpenClErrors.create(
            "clCreateBuffer", status -> CL.clCreateBuffer(context, flags, bytes, null, status)));
  }

  /** Has kernel objects of its own, because setting their arguments is not thread-safe. */
  private final class CommandQueue implements Queue {
    private final CleanupStack owned = new CleanupStack();
    private final cl_command_queue queue;

    /** Each is made at its first launch, since a driver may copy the kernel's code for it. */
    private final Map<Kernel, BoundKernel> kernels = new EnumMap<>(Kernel.class);

    private final ByteBuffer staging;
    private final List<cl_event> pending = new ArrayList<>();

    CommandQueue(int stagingBytes) {
      try {
        queue = createQueue();
        staging = mapPinned(stagingBytes);
      } catch (RuntimeException e) {
        owned.run();
        throw e;
      }
    }

    @Override
    public ByteBuffer staging() {
      return staging;
    }

    @Override
    public void upload(int stagingOffset, Memory to, long offset, int bytes) {
      Pointer source = Pointer.to(staging).withByteOffset(stagingOffset);
      enqueue(
          "clEnqueueWriteBuffer",
          done -> write.enqueue(queue, handle(to), offset, bytes, source, done));
    }

    @Override
    public void download(Memory from, long offset, int stagingOffset, int bytes) {
      Pointer target = Pointer.to(staging).withByteOffset(stagingOffset);
      enqueue(
          "clEnqueueReadBuffer",
          done -> read.enqueue(queue, handle(from), offset, bytes, target, done));
      // Without a flush, a driver may hold the commands back until someone waits for them.
      OpenClErrors.check("clFlush", () -> CL.clFlush(queue));
    }

    @Override
    public void launch(Kernel kernel, int groups, int scratchBytes, Object... arguments) {
      BoundKernel bound = kernels.get(kernel);
      if (bound == null) {
        bound = new BoundKernel(createKernel(kernel, owned), arguments.length);
        kernels.put(kernel, bound);
      }
      bound.set(scratchBytes, arguments);
      cl_kernel function = bound.kernel;
      long[] group = {limits.groupSize()};
      long[] all = {groups * group[0]};
      enqueue(
          "clEnqueueNDRangeKernel",
          done -> CL.clEnqueueNDRangeKernel(queue, function, 1, null, all, group, 0, null, done));
    }

    /** Waits on every command's event: clFinish need not report a kernel that was killed. */
    @Override
    public void await() {
      cl_event[] events = pending.toArray(cl_event[]::new);
      pending.clear();
      try {
        if (events.length > 0) {
          OpenClErrors.check("clWaitForEvents", () -> CL.clWaitForEvents(events.length, events));
        }
      } finally {
        for (cl_event event : events) {
          CleanupStack.quietly(() -> CL.clReleaseEvent(event));
        }
      }
    }

    @Override
    public void close() {
      CleanupStack.quietly(this::await);
      owned.run();
    }

    private void enqueue(String name, ToIntFunction<cl_event> command) {
      cl_event done = new cl_event();
      OpenClErrors.check(name, () -> command.applyAsInt(done));
      pending.add(done);
    }

    @SuppressWarnings("deprecation") // Its successor does not exist in OpenCL 1.2.
    private cl_command_queue createQueue() {
      cl_command_queue created =
          OpenClErrors.create(
              "clCreateCommandQueue",
              status -> CL.clCreateCommandQueue(context, device, 0, status));
      owned.add(() -> CL.clReleaseCommandQueue(created));
      return created;
    }

    /** OpenCL has no call to pin memory; drivers pin a buffer that they allocate on the host. */
    private ByteBuffer mapPinned(int bytes) {
      Buffer pinned = createBuffer(CL.CL_MEM_READ_WRITE | CL.CL_MEM_ALLOC_HOST_PTR, bytes);
      owned.add(pinned::close);
      long access = CL.CL_MAP_READ | CL.CL_MAP_WRITE;
      ByteBuffer mapped =
          OpenClErrors.create(
              "clEnqueueMapBuffer",
              status ->
                  CL.clEnqueueMapBuffer(
                      queue, pinned.handle(), true, access, 0, bytes, 0, null, null, status));
      owned.add(
          () -> {
            CL.clEnqueueUnmapMemObject(queue, pinned.handle(), mapped, 0, null, null);
            CL.clFinish(queue);
          });
      return mapped.order(ByteOrder.LITTLE_ENDIAN);
    }
  }

  /** A kernel keeps its arguments, and most are the same in every launch. */
  private static final class BoundKernel {
    final cl_kernel kernel;
    private final Object[] latest;

    BoundKernel(cl_kernel kernel, int arguments) {
      this.kernel = kernel;
      this.latest = new Object[arguments];
    }

    /** The calls are checked together, as a check takes system calls. */
    void set(int scratchBytes, Object[] arguments) {
      OpenClErrors.check("clSetKernelArg", () -> setChanged(scratchBytes, arguments));
    }

    /** Returns the first error. Memory is told by identity, since a freed handle may recur. */
    @SuppressWarnings("ReferenceEquality")
    private int setChanged(int scratchBytes, Object[] arguments) {
      for (int i = 0; i < arguments.length; i++) {
        if (arguments[i] == latest[i]
            || (latest[i] instanceof Integer old && old.equals(arguments[i]))) {
          continue;
        }
        int status =
            arguments[i] instanceof Integer number
                ? CL.clSetKernelArg(kernel, i, Sizeof.cl_uint, Pointer.to(new int[] {number}))
                : CL.clSetKernelArg(
                    kernel, i, Sizeof.cl_mem, Pointer.to(handle((Memory) arguments[i])));
        if (status != CL.CL_SUCCESS) {
          return status;
        }
        latest[i] = arguments[i];
      }
      return scratchBytes > 0
          ? CL.clSetKernelArg(kernel, arguments.length, scratchBytes, null)
          : CL.CL_SUCCESS;
    }
  }

  private static cl_mem handle(Memory memory) {
    return ((Buffer) memory).handle();
  }
}
