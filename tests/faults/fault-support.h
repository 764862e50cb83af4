/* Runs the real trailglass-cli on tiny cases in the scratch folder, and says what it left there. */
#pragma once

#include "case/tg-case-fixture.h"
#include "support/tg-test-cli.h"

#define PASSPHRASE "a long passphrase"
#define SIGNED " --as monitor"
#define DECIDE "decide CASE FINDING --decision issue --comment Unexplained" SIGNED

/* Writes the packages first/ and second/, of two files each, and the identity "monitor". */
void write_inputs (void);

/* In @arguments, CASE is the scratch case and FINDING the first finding of first/. @fault is a
 * value for $TG_FAULT, or NULL. It strikes under the scratch file @place or, with NULL, anywhere in
 * the test's folders. */
GSubprocess *start (const char *arguments, const char *fault, const char *place);
Outcome finish (GSubprocess *taken);

/* Both in one, and quicker. */
Outcome attempt (const char *arguments, const char *fault, const char *place);

/* These must succeed. */
void run (const char *arguments);
void run_shell (const char *script);

/* The events, sources, findings, lasting log entries and files of the scratch case, once it has
 * been opened as by a reader. It must verify before that. */
char *describe_case (void);

/* Every file of the test, the per-user state among them. */
typedef GPtrArray Backup;

Backup *backup_new (void);
void backup_restore (const Backup *self);

/* Sorted, a line each. Empty if there is no such scratch folder. */
char *list_folder (const char *name);
