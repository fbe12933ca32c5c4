#include "support/plain_blga.hpp"

#include <array>

namespace bitclimb::testing {
namespace {

constexpr std::size_t kPopulation = 500;
constexpr double kLeaderShare = 0.95;
constexpr std::size_t kMates = 10;
constexpr int kMatingCandidates = 5;
constexpr int kTournament = 15;

struct Member {
  Bits bits;
  Score score;
};

class PlainBlga {
 public:
  explicit PlainBlga(Run& run) : run_(run) {}

  void improve(Solution& leader) {
    while (members_.size() < kPopulation) {
      const Bits bits = run_.random().bits(run_.size());
      members_.push_back({bits, run_.look_at(bits)});
    }
    mask_ = Bits(run_.size());
    while (mask_.count() < mask_.size()) {
      for (const Member*& mate : mates_) mate = &nearest(leader.bits(), kMatingCandidates);
      cross(leader.bits());
      const Score score = leader.score_after(flips_);
      if (score > leader.score()) {
        insert(leader.bits(), leader.score());
        leader.flip(flips_);
        mask_ = Bits(run_.size());
      } else {
        insert(offspring_, score);
      }
    }
  }

 private:
  Member& nearest(const Bits& bits, int candidates) {
    Member* best = nullptr;
    int least = 0;
    for (int k = 0; k < candidates; ++k) {
      Member& candidate = members_[run_.random().below(members_.size())];
      int apart = 0;
      for (std::size_t w = 0; w < bits.words().size(); ++w) {
        apart += std::popcount(bits.words()[w] ^ candidate.bits.words()[w]);
      }
      if (best == nullptr || apart < least) {
        best = &candidate;
        least = apart;
      }
    }
    return *best;
  }

  // The paper's figure 2.
  void cross(const Bits& leader) {
    Random& random = run_.random();
    flips_.clear();
    for (Index i = 0; i < leader.size(); ++i) {
      if (random.uniform() < kLeaderShare || mask_[i]) continue;
      if (mates_.at(random.below(kMates))->bits[i] != leader[i]) flips_.push_back(i);
    }
    while (flips_.empty()) {
      const Index i = random.below(leader.size());
      if (!mask_[i]) flips_.push_back(i);
    }
    mask_.flip(flips_);
    offspring_ = leader;
    offspring_.flip(flips_);
  }

  void insert(const Bits& bits, Score score) {
    Member& rival = nearest(bits, kTournament);
    if (!(score > rival.score)) return;
    rival.bits = bits;
    rival.score = score;
  }

  Run& run_;
  std::vector<Member> members_;
  std::array<const Member*, kMates> mates_{};
  Bits mask_;
  Bits offspring_;
  std::vector<Index> flips_;
};

}  // namespace

void plain_multistart_blga(Run& run) {
  PlainBlga blga(run);
  while (true) {
    Solution x = run.evaluate(run.random().bits(run.size()));
    blga.improve(x);
  }
}

}  // namespace bitclimb::testing
