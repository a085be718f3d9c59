// A simulated driver, who follows, steers, and brakes on accumulated looming. It exercises a design
// and its analysis. Its numbers are fitted to nothing, and are no evidence about people.
#pragma once

#include "task/task.h"

Action driver_next_action(Actor *actor, const Showing *showing);
