/* Cases to export from, and comparing what comes back. */
#pragma once

#include "report/export/tg-export.h"
#include "support/tg-test.h"

/* Awkward in every way: formulas, control characters, missing and clashing keys, a gap in a
 * history, a login and an undated event. */
#define AWKWARD_TRAIL                                                                              \
  "timestamp,site,subject,visit,form,group,item,type,old_value,new_value,reason,user\n"            \
  "2024-01-01T10:00:00Z,1,001,VS,VS,VS,VS,ITEM_VALUE_ENTERED,,007,,crc\n"                          \
  "2024-01-02T10:00:00.25Z,1,001,VS,VS,VS,VS,ITEM_VALUE_MODIFIED,8,=7+1,@home,crc\n"               \
  "2024-01-03T10:00:00Z,2,002,,AE,,TERM,ITEM_VALUE_ENTERED,,\" <a&\"\"b\"\">\r\n\t大阪 \",,pi\n" \
  "2024-01-04T10:00:00Z,2,002,,AE,,TERM,ITEM_VALUE_MODIFIED,x,\x1b[2J_x0041_\xef\xbf\xbf,a\x01z,"  \
  "\n"                                                                                             \
  "2024-01-05T10:00:00Z,2,002,,AE,,TERM,ITEM_VALUE_DELETED,y,,Wrong subject,pi\n"                  \
  "2024-01-06T10:00:00Z,,,,,,LIMIT,ITEM_VALUE_ENTERED,,-1.5,,pi\n"                                 \
  "2024-01-07T10:00:00Z,2,002,,AE,,,RECORD_DELETED,,,Duplicate,pi\n"                               \
  "2024-01-08T10:00:00Z,,,,,,,USER_LOGIN,,,,pi\n"                                                  \
  "never,1,001,VS,VS,VS,VS,QUERY_CREATED,,,Why?,cra\n"

/* Imports @path into a new scratch case. */
TgSnapshot *support_import (const char *path);
TgSnapshot *support_import_text (const char *csv);
TgSnapshot *support_import_sample (void);

/* Saves @export, which it takes, as the scratch file @name, and returns its path. */
char *support_save (TgExport *export, const char *name);
