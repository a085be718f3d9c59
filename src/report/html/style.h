// The report's style sheet, for screen and paper.
#pragma once

extern const char REPORT_STYLE[];
