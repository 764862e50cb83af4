/* A red signal as a finding. Each pattern test has a check, "pattern-TEST", with one finding for
 * each site or user that the test shows red. These checks end the registry.
 *
 * Such a finding and its signal are one thing, so count only one of them. Its events are a sample
 * of a habit, and are no act that another finding could share. */
#pragma once

#include "analysis/checks/tg-check.h"
#include "analysis/patterns/tg-patterns.h"

/* How many checks come before them. */
guint tg_checks_count_rules (void);

/* Both give NULL for a rule. */
const TgPatternTest *tg_check_get_pattern_test (const TgCheck *check);
const TgPatternTest *tg_finding_get_pattern_test (const TgFinding *finding);

const TgCheck *tg_pattern_test_get_check (const TgPatternTest *test);

/* Whom a signal's finding is about: TG_COLUMN_SITE or TG_COLUMN_USER. */
TgColumn tg_finding_get_signal_group (const TgFinding *finding);

/* Values that are made up fail several tests at once. Two signals in the values of one site or user
 * show one habit if they lead with one form or, where there is none, with one item. */
gboolean tg_signal_findings_share_habit (const TgFinding *a, const TgFinding *b);

/* The id of the finding under which a signal of a test or a family is reviewed; NULL unless it is
 * red. A user's habit that also turns their site red has the site's. It runs no check. */
char *tg_signal_dup_finding_id (const TgPatterns *patterns, const TgSignal *signal);

/* What a signal's finding says to a reader who may not see the peers. */
TgMessage *tg_finding_describe_without_peers (const TgFinding *finding);
