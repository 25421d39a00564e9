#include "cli/call.h"
const cli_command cli_demo_command = {.name = "demo", .summary = ""};
