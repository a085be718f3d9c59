// In text for the screen, these two enclose a key's name, which is then drawn as a key. They are
// among Unicode's noncharacters, which are set aside for a program's own use.
#pragma once

#define KEY_OPEN "\xEF\xB7\x90"
#define KEY_CLOSE "\xEF\xB7\x91"
#define KEY_CAP(name) KEY_OPEN name KEY_CLOSE

enum { KEY_OPEN_CHARACTER = 0xFDD0, KEY_CLOSE_CHARACTER = 0xFDD1 };
