// Counts a launch's instructions and global loads, and how well each warp's loads coalesce.
//
// Threads run one after another here, so lockstep is estimated: between two barriers, the n-th time
// that the threads of a warp run one load is taken for one request. A request moves every 32-byte
// sector that it touches. Caches are not modelled.
#pragma once

#include <algorithm>
#include <map>
#include <utility>
#include <vector>

#include "memory.h"
#include "program.h"

namespace ptx {

class Profile {
 public:
  static constexpr u32 WARP = 32;
  static constexpr u64 SECTOR = 32;

  u64 instructions = 0;
  u64 loads = 0;
  u64 requests = 0;
  u64 sectors = 0;
  // The distinct bytes that each request asks for. If they fill its sectors, it is coalesced.
  u64 used_bytes = 0;

  // Comes before the instruction runs, since a load may overwrite its own address.
  void step(const Instruction &in, const u64 *registers) {
    instructions++;
    if (in.loaded_bytes == 0) return;
    const u64 address = registers[in.base] + in.offset;
    Site &site = sites_[&in];
    if (site.requests.size() == site.turn) site.requests.emplace_back();
    std::vector<u64> &request = site.requests[site.turn++];
    if (address >= SHARED_WINDOW) return;
    request.push_back(address);
    loads++;
  }

  // Comes when a thread has reached a barrier or its end.
  void end_turn(u32 thread, u32 threads) {
    for (auto &site : sites_) site.second.turn = 0;
    if ((thread + 1) % WARP != 0 && thread + 1 != threads) return;
    for (auto &[in, site] : sites_) {
      for (std::vector<u64> &request : site.requests) add(request, in->loaded_bytes);
    }
    sites_.clear();
  }

 private:
  // One load instruction: the addresses of each request, and which the present thread is at.
  struct Site {
    std::vector<std::vector<u64>> requests;
    size_t turn = 0;
  };

  // Loads are aligned, so none lies in two sectors and no two overlap in part.
  void add(std::vector<u64> &addresses, u64 bytes) {
    std::sort(addresses.begin(), addresses.end());
    for (size_t i = 0; i < addresses.size(); i++) {
      if (i == 0) requests++;
      if (i == 0 || addresses[i] != addresses[i - 1]) used_bytes += bytes;
      if (i == 0 || addresses[i] / SECTOR != addresses[i - 1] / SECTOR) sectors++;
    }
  }

  std::map<const Instruction *, Site> sites_;
};

}  // namespace ptx
