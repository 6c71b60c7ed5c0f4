// What is typed while nothing runs. A command is a line that begins with a colon. No command word
// holds a g or an s; g does nothing within a line, and s abandons it.
#pragma once

namespace bodeterm {

// Prints the banner, and forgets any line that an earlier host left unfinished.
void greet();

void takeKeys();

}  // namespace bodeterm
