#pragma once

#include <map>
#include <mutex>
#include <utility>

namespace consched {

/// A map whose values are made on first use. Any thread may ask, and a maker may ask again.
template <typename Key, typename Value>
class Memo {
 public:
  template <typename Make>
  const Value& operator()(const Key& key, const Make& make) const {
    {
      const std::scoped_lock guard(lock_);
      if (const auto found = known_.find(key); found != known_.end()) {
        return found->second;
      }
    }
    Value fresh = make();
    const std::scoped_lock guard(lock_);
    return known_.try_emplace(key, std::move(fresh)).first->second;
  }

 private:
  mutable std::mutex lock_;
  mutable std::map<Key, Value> known_;
};

}  // namespace consched
