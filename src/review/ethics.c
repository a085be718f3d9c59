#include <string.h>

#include "review/review.h"

// As in protocols/templates/starter.json.
static const char EXAMPLE_CONSENT[] = "You are invited...", EXAMPLE_APPROVAL[] = "IRB 1234";

void review_ethics(const Protocol *protocol, Findings *findings) {
    const Ethics *ethics = &protocol->ethics;
    const Json *source = json_member(protocol->source, "ethics");
    if (ethics->consent_text && strstr(ethics->consent_text, EXAMPLE_CONSENT))
        review_warn_at(findings, protocol, json_member(source, "consent_text"),
                       "consent_text is still the starter's placeholder, so subjects would agree "
                       "to nothing. Put in the text that your ethics committee approved.");
    if (ethics->approval && !strcmp(ethics->approval, EXAMPLE_APPROVAL))
        review_warn_at(findings, protocol, json_member(source, "approval"),
                       "approval is still the starter's placeholder, which exports and the report "
                       "would quote. Put in your own approval's number, or remove it.");
}
