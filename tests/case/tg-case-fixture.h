/* A scratch case, and small trails to import into it. */
#pragma once

#include "case/deliveries/tg-case-import.h"
#include "case/tg-case.h"
#include "core/tg-error.h"
#include "support/tg-test.h"

#define CASE_NAME "study.trailglass"

#define HEADER "timestamp,subject,form,item,type,old_value,new_value,reason,user\n"
#define ENTRY "2024-03-01 09:00:00,001,VS,PULSE,ITEM_VALUE_ENTERED,,70,,crc1\n"
#define CHANGE "2024-03-02 09:00:00,001,VS,PULSE,ITEM_VALUE_MODIFIED,70,72,,crc1\n"
#define OTHER_ENTRY "2024-03-03 09:00:00,002,VS,PULSE,ITEM_VALUE_ENTERED,,64,,crc1\n"

/* Imports the scratch file or folder @name into the scratch case. */
TgCase *fixture_try_import (const char *name, const TgImportOptions *options,
                            const TgProgress *progress, TgImportResult *result, GError **error);
TgImportResult fixture_import (const char *name);
TgImportResult fixture_import_text (const char *name, const char *text);

/* The import must fail, and leave every byte of the case, or its absence, as it was. */
void fixture_assert_refused (const char *name, TgError code, const char *words);

TgCase *fixture_open (void);
TgSnapshot *fixture_snapshot (void);

/* The name and hash of everything in the case. */
char *fixture_describe_case (void);
