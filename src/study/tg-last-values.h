/* An export that holds each field once, with its last edit, is not a history. */
#pragma once

#include "study/tg-study.h"

/* Such a source, if it has a field whose history no other source gives; else NULL. */
const TgSource *tg_study_find_last_values (const TgStudy *self);
