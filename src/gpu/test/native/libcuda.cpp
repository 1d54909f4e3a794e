// A stand-in for NVIDIA's libcuda.so.1, for tests only. It has just the calls that Trawl makes, and
// is as strict as the driver's documentation: a context is current by thread, copies need pinned
// memory and stay in bounds, launches have limits, and nothing is done until it is waited for.
//
// Each misuse or leak is appended to FOLDER/violations. At every cuInit, FOLDER/settings is read for
// lines of `NAME A B`: `version`, `devices` and `capability` take A, and a call's name makes that
// call fail with status B once it has succeeded A times.
#include <sys/mman.h>

#include <fstream>
#include <map>
#include <mutex>
#include <set>
#include <string>
#include <tuple>

#include "emulator.h"

namespace {

enum Status {
  SUCCESS = 0,
  INVALID_VALUE = 1,
  NOT_INITIALIZED = 3,
  INVALID_DEVICE = 101,
  INVALID_CONTEXT = 201,
  INVALID_HANDLE = 400,
  NOT_FOUND = 500,
  ILLEGAL_ADDRESS = 700,
};

constexpr size_t PAGE = 4096;
constexpr size_t ALIGNMENT = 16;

using Ranges = std::map<char *, size_t>;
using Work = std::function<void()>;
using Queue = std::vector<std::function<const char *()>>;

struct Context {
  Ranges memory, pinned;
  std::set<Queue *> streams;
  std::set<std::string *> modules;
  // A kernel's fault is sticky: every later call in the context returns it.
  int fault = SUCCESS;
};

// Copies a launch's arguments, and leaves the work empty if a pointer is not the context's.
using Binder = std::function<Work(Context &, void **)>;

std::mutex lock;
bool initialized;
std::set<Context *> contexts;
std::map<std::string, std::pair<int, int>> settings;
thread_local std::vector<Context *> current;

int violation(const char *call, const char *what, int status) {
  std::ofstream(FOLDER "/violations", std::ios::app) << call << ": " << what << "\n";
  return status;
}

int setting(const char *name, int otherwise) {
  return settings.count(name) ? settings[name].first : otherwise;
}

int injected(const char *call) {
  auto found = settings.find(call);
  return found != settings.end() && found->second.first-- <= 0 ? found->second.second : SUCCESS;
}

bool covers(const Ranges &ranges, const void *start, size_t bytes) {
  auto range = ranges.upper_bound((char *)start);
  if (range == ranges.begin()) return false;
  --range;
  return (char *)start + bytes <= range->first + range->second;
}

size_t round_up(size_t bytes, size_t unit) { return (bytes + unit - 1) / unit * unit; }

void unmap(char *address, size_t bytes) {
  size_t usable = round_up(bytes, PAGE);
  munmap(address + round_up(bytes, ALIGNMENT) - usable - PAGE, usable + 2 * PAGE);
}

bool valid(Context &, u32) { return true; }
bool valid(Context &context, const void *pointer) { return covers(context.memory, pointer, 1); }

template <class... Types, size_t... Index>
Work copy_arguments(void (*kernel)(Types...), Context &context, void **values, std::index_sequence<Index...>) {
  if (!(valid(context, *(Types *)values[Index]) && ...)) return nullptr;
  std::tuple<Types...> arguments(*(Types *)values[Index]...);
  return [=] { std::apply(kernel, arguments); };
}

template <class... Types>
Binder binder(void (*kernel)(Types...)) {
  return [=](Context &context, void **values) {
    return copy_arguments(kernel, context, values, std::index_sequence_for<Types...>());
  };
}

#define ENTRY(kernel) {#kernel, binder(kernel)}
std::map<std::string, Binder> kernels = {ENTRY(probe_windows), ENTRY(clear_words), ENTRY(feed_keys),
                                         ENTRY(test_keys),     ENTRY(run_dfa),     ENTRY(run_bfsm)};

}  // namespace

#define API extern "C" __attribute__((visibility("default"))) int
#define REQUIRE(condition, status) \
  if (!(condition)) return violation(__func__, #condition, status)
#define ENTER                              \
  std::lock_guard<std::mutex> guard(lock); \
  REQUIRE(initialized, NOT_INITIALIZED);   \
  if (int status = injected(__func__)) return status
#define ENTER_CONTEXT                                                           \
  ENTER;                                                                        \
  REQUIRE(!current.empty() && contexts.count(current.back()), INVALID_CONTEXT); \
  Context &context = *current.back();                                           \
  if (context.fault) return context.fault
#define REQUIRE_DEVICE REQUIRE(device >= 0 && device < setting("devices", 1), INVALID_DEVICE)

API cuInit(unsigned flags) {
  std::lock_guard<std::mutex> guard(lock);
  REQUIRE(flags == 0, INVALID_VALUE);
  settings.clear();
  std::ifstream file(FOLDER "/settings");
  std::string name;
  for (int a, b; file >> name >> a >> b;) settings[name] = {a, b};
  int status = injected(__func__);
  initialized = status == SUCCESS;
  return status;
}

API cuDriverGetVersion(int *version) {
  ENTER;
  *version = setting("version", 12060);
  return SUCCESS;
}

API cuDeviceGetCount(int *count) {
  ENTER;
  *count = setting("devices", 1);
  return SUCCESS;
}

API cuDeviceGet(int *handle, int device) {
  ENTER;
  REQUIRE_DEVICE;
  *handle = device;
  return SUCCESS;
}

API cuDeviceGetName(char *name, int length, int device) {
  ENTER;
  REQUIRE_DEVICE;
  snprintf(name, length, "Stand-in %d", device);
  return SUCCESS;
}

API cuDeviceTotalMem_v2(size_t *bytes, int device) {
  ENTER;
  REQUIRE_DEVICE;
  *bytes = 1 << 30;
  return SUCCESS;
}

API cuDeviceGetAttribute(int *value, int attribute, int device) {
  ENTER;
  REQUIRE_DEVICE;
  int capability = setting("capability", 86);
  std::map<int, int> known = {{8, emulator::SHARED_BYTES}, {75, capability / 10}, {76, capability % 10}};
  REQUIRE(known.count(attribute), INVALID_VALUE);
  *value = known[attribute];
  return SUCCESS;
}

API cuCtxCreate_v2(Context **created, unsigned flags, int device) {
  ENTER;
  REQUIRE_DEVICE;
  REQUIRE(flags <= 4 && flags != 3, INVALID_VALUE);
  contexts.insert(*created = new Context);
  current.push_back(*created);
  return SUCCESS;
}

API cuCtxDestroy_v2(Context *context) {
  ENTER;
  REQUIRE(contexts.erase(context), INVALID_CONTEXT);
  bool leaked = context->memory.size() + context->pinned.size() + context->streams.size() +
                context->modules.size();
  if (leaked && !context->fault) violation(__func__, "resources were not released", SUCCESS);
  if (!current.empty()) violation(__func__, "a context was left current", SUCCESS);
  for (auto [address, bytes] : context->memory) unmap(address, bytes);
  delete context;
  return SUCCESS;
}

API cuCtxPushCurrent_v2(Context *context) {
  ENTER;
  REQUIRE(contexts.count(context), INVALID_CONTEXT);
  current.push_back(context);
  return SUCCESS;
}

API cuCtxPopCurrent_v2(Context **popped) {
  ENTER;
  REQUIRE(!current.empty(), INVALID_CONTEXT);
  *popped = current.back();
  current.pop_back();
  return SUCCESS;
}

API cuModuleLoadData(std::string **module, const char *image) {
  ENTER_CONTEXT;
  std::string ptx(image);
  REQUIRE(ptx.find(".target sm_") != ptx.npos && ptx.rfind("}\n") == ptx.size() - 2, INVALID_VALUE);
  context.modules.insert(*module = new std::string(ptx));
  return SUCCESS;
}

API cuModuleUnload(std::string *module) {
  ENTER_CONTEXT;
  REQUIRE(context.modules.erase(module), INVALID_HANDLE);
  delete module;
  return SUCCESS;
}

API cuModuleGetFunction(Binder **function, std::string *module, const char *name) {
  ENTER_CONTEXT;
  REQUIRE(context.modules.count(module), INVALID_HANDLE);
  REQUIRE(module->find(std::string(".entry ") + name + "(") != module->npos, NOT_FOUND);
  *function = &kernels.at(name);
  return SUCCESS;
}

API cuFuncGetAttribute(int *value, int attribute, Binder *) {
  ENTER_CONTEXT;
  REQUIRE(attribute == 0, INVALID_VALUE);
  *value = emulator::MOST_THREADS;
  return SUCCESS;
}

// The memory ends at a page that cannot be touched, so a kernel that overruns it crashes the test.
API cuMemAlloc_v2(char **address, size_t bytes) {
  ENTER_CONTEXT;
  REQUIRE(bytes > 0, INVALID_VALUE);
  size_t usable = round_up(bytes, PAGE);
  char *pages = (char *)mmap(nullptr, usable + 2 * PAGE, PROT_NONE, MAP_PRIVATE | MAP_ANON, -1, 0);
  mprotect(pages + PAGE, usable, PROT_READ | PROT_WRITE);
  *address = pages + PAGE + usable - round_up(bytes, ALIGNMENT);
  memset(*address, emulator::POISON, std::min(bytes, 64 * PAGE));
  context.memory[*address] = bytes;
  return SUCCESS;
}

API cuMemFree_v2(char *address) {
  ENTER_CONTEXT;
  REQUIRE(context.memory.count(address), INVALID_VALUE);
  unmap(address, context.memory[address]);
  context.memory.erase(address);
  return SUCCESS;
}

API cuMemHostRegister_v2(char *host, size_t bytes, unsigned flags) {
  ENTER_CONTEXT;
  REQUIRE((size_t)host % PAGE == 0 && bytes % PAGE == 0 && flags == 0, INVALID_VALUE);
  REQUIRE(!covers(context.pinned, host, 1), INVALID_VALUE);
  context.pinned[host] = bytes;
  return SUCCESS;
}

API cuMemHostUnregister(char *host) {
  ENTER_CONTEXT;
  REQUIRE(context.pinned.erase(host), INVALID_VALUE);
  return SUCCESS;
}

API cuStreamCreate(Queue **stream, unsigned flags) {
  ENTER_CONTEXT;
  REQUIRE(flags <= 1, INVALID_VALUE);
  context.streams.insert(*stream = new Queue);
  return SUCCESS;
}

API cuStreamDestroy_v2(Queue *stream) {
  ENTER_CONTEXT;
  REQUIRE(context.streams.erase(stream), INVALID_HANDLE);
  delete stream;
  return SUCCESS;
}

API cuStreamSynchronize(Queue *stream) {
  ENTER_CONTEXT;
  REQUIRE(context.streams.count(stream), INVALID_HANDLE);
  for (auto &step : *stream) {
    if (const char *wrong = step()) context.fault = violation("kernel", wrong, ILLEGAL_ADDRESS);
  }
  stream->clear();
  if (!context.fault) context.fault = injected("kernel");
  return context.fault;
}

static int enqueue_copy(Context &context, Queue *stream, char *to, const char *from, size_t bytes,
                        bool to_device) {
  REQUIRE(context.streams.count(stream), INVALID_HANDLE);
  REQUIRE(covers(context.memory, to_device ? to : from, bytes), INVALID_VALUE);
  REQUIRE(covers(context.pinned, to_device ? from : to, bytes), INVALID_VALUE);
  stream->push_back([=]() -> const char * {
    memcpy(to, from, bytes);
    return nullptr;
  });
  return SUCCESS;
}

API cuMemcpyHtoDAsync_v2(char *to, const char *from, size_t bytes, Queue *stream) {
  ENTER_CONTEXT;
  return enqueue_copy(context, stream, to, from, bytes, true);
}

API cuMemcpyDtoHAsync_v2(char *to, const char *from, size_t bytes, Queue *stream) {
  ENTER_CONTEXT;
  return enqueue_copy(context, stream, to, from, bytes, false);
}

API cuLaunchKernel(Binder *function, unsigned grid_x, unsigned grid_y, unsigned grid_z,
                   unsigned block_x, unsigned block_y, unsigned block_z, unsigned shared_bytes,
                   Queue *stream, void **values, void **extra) {
  ENTER_CONTEXT;
  REQUIRE(context.streams.count(stream) && !context.modules.empty(), INVALID_HANDLE);
  REQUIRE(grid_x >= 1 && grid_x <= 0x7fffffff && grid_y == 1 && grid_z == 1, INVALID_VALUE);
  REQUIRE(block_x >= 1 && block_x <= emulator::MOST_THREADS, INVALID_VALUE);
  REQUIRE(block_y == 1 && block_z == 1 && values && !extra, INVALID_VALUE);
  REQUIRE(shared_bytes <= emulator::SHARED_BYTES, INVALID_VALUE);
  Work work = (*function)(context, values);
  REQUIRE(work != nullptr, INVALID_VALUE);
  stream->push_back([=] { return emulator::run_grid(work, grid_x, block_x, shared_bytes); });
  return SUCCESS;
}
