#include <bitclimb/plugin.hpp>
#include <cstdlib>

// Its function must never be called.
extern "C" __attribute__((visibility("default")))
const bitclimb::PluginDescriptor bitclimb_plugin = {
    999, [](bitclimb::Registry& /*registry*/) { std::abort(); }};
