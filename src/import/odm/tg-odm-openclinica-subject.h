/* What OpenClinica says of a subject beside its log: its visits, and the sites that it was at. */
#pragma once

#include "import/odm/tg-odm-import.h"

/* Remembers the identifier by which a move names this site-level study. */
void tg_openclinica_keep_site (TgOdmImport *import, const TgXmlNode *study);

/* For a SubjectData or a StudyEventData, before its history is read. Any other is passed over. */
void tg_openclinica_enter (TgOdmImport *import, const TgOdmPlace *place, const TgXmlNode *entity);

/* An export puts all of a subject under its present site. This is the one that it had at @stamp. */
const char *tg_openclinica_get_site_at (const TgOdmImport *import, const TgOdmPlace *place,
                                        const char *stamp);
