/* Which forms cannot be held to their locks or signatures, because the source does not say where
 * one of those, or a value, belongs. */
#pragma once

#include "analysis/checks/tg-check-run.h"

typedef struct _TgLooseMarks TgLooseMarks;

/* @type is that of a lock or of a signature. */
TgLooseMarks *tg_loose_marks_new (TgCheckRun *run, TgEventType type);
void tg_loose_marks_free (TgLooseMarks *self);

/* Whether all the marks that bear on @form are known. If not, the run says why. */
gboolean tg_loose_marks_spare (const TgLooseMarks *self, const TgForm *form);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (TgLooseMarks, tg_loose_marks_free)
