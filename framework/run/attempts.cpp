#include <algorithm>
#include <bitclimb/attempts.hpp>
#include <bitclimb/black_box.hpp>

namespace bitclimb {

/// Moves a solution to a score that a batch has paid for.
class detail::Mover {
 public:
  static void move(Solution& x, std::span<const Index> flips, Score score) {
    x.make_current();
    x.move(flips, score);
  }
};

Parameter repair_parameter() {
  return component<Repair>("repair",
                           "Repairs each candidate, if the objective declares constraints.")
      .defaults_to("greedy_repair");
}

std::unique_ptr<Repair> make_declared_repair(const Parameters& parameters) {
  if (declared_constraints(parameters.problem()) == nullptr) return nullptr;
  return parameters.make<Repair>("repair");
}

Attempts::Attempts(Solution& x, Run& run, Repair* repair)
    : x_(x), run_(run), repair_(repair), workers_(run.workers()) {}

void Attempts::add(std::span<const Index> flips, double allowed_loss, int tag) {
  // Repeats take no worker, but must not wait for ever.
  constexpr std::size_t kMostForAWorker = 16;
  next_.flips.assign(flips.begin(), flips.end());
  next_.asked = flips.size();
  next_.allowed_loss = allowed_loss;
  next_.tag = tag;
  if (repair_ != nullptr) repair(next_);
  if (workers_ > 1) {
    enqueue(next_);
    while (unknown_ >= workers_ || waiting_.size() >= kMostForAWorker * workers_) try_batch();
    return;
  }
  next_.score = x_.score_after(next_.flips);
  next_.gain = x_.gain_to(next_.score);
  if (on_tried) on_tried(next_);
  if (!passes(next_)) return;
  x_.flip(next_.flips);
  if (on_taken) on_taken(next_);
}

void Attempts::finish() {
  while (!waiting_.empty()) try_batch();
}

void Attempts::repair(Attempt& attempt) {
  repaired_ = x_.bits();
  repaired_.flip(attempt.flips);
  repair_->repair(repaired_, attempt.flips, run_);
  const auto is_undone = [&](Index bit) { return repaired_[bit] == x_[bit]; };
  // The move then stays as it is, and the run refuses it without a call.
  if (std::ranges::all_of(attempt.flips, is_undone)) return;
  std::erase_if(attempt.flips, is_undone);
  attempt.asked = attempt.flips.size();
  repaired_.flip(attempt.flips);
  std::vector<Index> others;
  find_differences(x_.bits(), repaired_, others);
  attempt.flips.insert(attempt.flips.end(), others.begin(), others.end());
}

bool Attempts::passes(const Attempt& attempt) const {
  if (attempt.allowed_loss < 0) return attempt.score > x_.score();
  return attempt.score >= x_.score() ||
         (attempt.allowed_loss > 0 && -attempt.gain <= attempt.allowed_loss);
}

void Attempts::enqueue(Attempt attempt) {
  Bits point = x_.bits();
  point.flip(attempt.flips);
  const bool is_repeat = run_.recall(point) || std::ranges::find(points_, point) != points_.end();
  unknown_ += is_repeat ? 0 : 1;
  points_.push_back(std::move(point));
  waiting_.push_back(std::move(attempt));
}

void Attempts::try_batch() {
  std::vector<Attempt> batch = std::exchange(waiting_, {});
  std::vector<Attempt> parts = std::exchange(joined_, {});
  unknown_ = 0;
  const std::vector<Solution> seen = run_.evaluate_all(std::exchange(points_, {}));
  std::vector<Attempt> passed;
  for (std::size_t k = 0; k < batch.size(); ++k) {
    batch[k].score = seen[k].score();
    batch[k].gain = x_.gain_to(batch[k].score);
    if (k == 0 && !parts.empty()) continue;
    if (on_tried) on_tried(batch[k]);
    if (passes(batch[k])) passed.push_back(batch[k]);
  }
  std::ranges::stable_sort(passed, std::greater(), &Attempt::score);

  std::vector<Attempt> again;
  if (parts.empty() || !passes(batch.front())) {
    // Moves that failed together may still pass alone.
    if (parts.size() > 1) again = std::move(parts);
    parts.clear();
    if (!passed.empty()) parts.push_back(batch.front() = passed.front());
  }
  if (!parts.empty()) {
    const Attempt& taken = batch.front();
    detail::Mover::move(x_, taken.flips, taken.score);
    for (const Attempt& part : parts) {
      if (on_taken) on_taken(part);
    }
    carry(std::move(passed), taken);
  }
  for (Attempt& attempt : again) enqueue(std::move(attempt));
}

void Attempts::carry(std::vector<Attempt> passed, const Attempt& taken) {
  Bits is_used(x_.size());
  is_used.flip(taken.flips);
  Attempt all;
  for (Attempt& attempt : passed) {
    // A tie is not worth a worker.
    if (attempt.gain == 0 ||
        std::ranges::any_of(attempt.flips, [&](Index bit) { return is_used[bit]; })) {
      continue;
    }
    is_used.flip(attempt.flips);
    all.flips.insert(all.flips.end(), attempt.flips.begin(), attempt.flips.end());
    all.allowed_loss += std::max(attempt.allowed_loss, 0.0);
    joined_.push_back(std::move(attempt));
  }
  if (!joined_.empty()) enqueue(std::move(all));
}

}  // namespace bitclimb
