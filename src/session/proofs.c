#include "session/proofs.h"

#include <string.h>

#include "base/memory.h"
#include "protocol/sections.h"
#include "session/intake.h"
#include "session/message.h"
#include "session/pages.h"

typedef struct {
    Proofs proofs;
    const Protocol *protocol;
    PhraseBlanks blanks;
    Buffer text, prompt;
} Proofreader;

// Takes the text and the prompt, unless they are empty or are there already.
static void take_page(Proofreader *reader, ProofPage page) {
    Proofs *proofs = &reader->proofs;
    page.text = arena_text(&proofs->arena, buffer_text(&reader->text));
    page.prompt = arena_text(&proofs->arena, buffer_text(&reader->prompt));
    buffer_clear(&reader->text);
    buffer_clear(&reader->prompt);
    for (size_t i = 0; i < proofs->count; i++)
        if (!strcmp(proofs->pages[i].text, page.text) &&
            !strcmp(proofs->pages[i].prompt, page.prompt))
            return;
    if (!*page.text && !*page.prompt) return;
    RESERVE(proofs->pages, proofs->capacity, proofs->count + 1);
    proofs->pages[proofs->count++] = page;
}

// As a subject who agrees, and skips each question, the first after an answer that is refused.
static void go_through_intake(Proofreader *reader) {
    Intake intake;
    intake_init(&intake, reader->protocol);
    while (intake.step == INTAKE_CONSENT || intake.step == INTAKE_QUESTION) {
        bool consent = intake.step == INTAKE_CONSENT;
        intake_describe(&intake, &reader->text, &reader->prompt);
        take_page(reader, (ProofPage){consent ? "consent_text" : "questions", .is_intake = true});
        size_t page = intake.page;
        if (!consent && intake.question == 0 && !*intake.refused) intake_press(&intake, "-");
        intake_press(&intake, consent ? "space" : "return");
        if (consent && intake.page == page) intake_press(&intake, "y");
    }
    intake_release(&intake);
}

static void add_message(Proofreader *reader, Phrase phrase, double progress) {
    Message message = {0};
    message_open(&message, reader->protocol, phrase, &reader->blanks);
    for (size_t count = pages_count(buffer_text(&message.whole)); message.page < count;
         message.page++) {
        message_describe(&message, &reader->blanks, &reader->text, &reader->prompt);
        take_page(reader, (ProofPage){PHRASE_NAMES[phrase], .progress = progress});
    }
    message_release(&message);
}

static void add_farewell(Proofreader *reader, Phrase phrase) {
    phrase_add(&reader->text, reader->protocol, phrase, &reader->blanks);
    take_page(reader, (ProofPage){.name = PHRASE_NAMES[phrase]});
}

static void add_practice(Proofreader *reader, Showing *showing) {
    add_message(reader, PHRASE_PRACTICE, 0);
    for (Outcome outcome = 0; outcome < OUTCOME_TOTAL; outcome++) {
        showing->record.outcome = outcome;
        showing_add_feedback(showing, &reader->text);
        take_page(reader, (ProofPage){.name = "feedback"});
    }
    if (reader->protocol->practice_accuracy > 0) add_message(reader, PHRASE_PRACTICE_AGAIN, 0);
    add_message(reader, PHRASE_MAIN, 0);
}

Proofs proofs_gather(const Plan *plan, Showing *showing, bool flash_notice) {
    const Protocol *protocol = plan->protocol;
    int blocks = plan->trials[plan->count - 1].block;
    Proofreader reader = {.protocol = protocol,
                          .blanks = {.labels = showing->def.labels, .done = 1, .total = blocks}};
    go_through_intake(&reader);
    if (flash_notice) add_message(&reader, PHRASE_FLASH_NOTICE, 0);
    add_message(&reader, PHRASE_INSTRUCTIONS, 0);
    buffer_add(&reader.text, buffer_text(&showing->text));
    buffer_add(&reader.prompt, buffer_text(&showing->prompt));
    take_page(&reader, (ProofPage){.name = "question"});
    if (plan->practice_count) add_practice(&reader, showing);
    if (blocks > 1) add_message(&reader, PHRASE_BREAK, 1.0 / blocks);
    add_message(&reader, PHRASE_PAUSED, 0);
    add_farewell(&reader, PHRASE_THANKS);
    if (protocol->ethics.consent_text) add_farewell(&reader, PHRASE_DECLINED);
    buffer_release(&reader.text);
    buffer_release(&reader.prompt);
    return reader.proofs;
}

void proofs_release(Proofs *proofs) {
    arena_release(&proofs->arena);
    free(proofs->pages);
}
