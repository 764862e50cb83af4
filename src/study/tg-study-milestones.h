/* Consent and the end of study, where items of the CRF give them. */
#pragma once

#include "study/tg-study.h"

/* Runs once events and datasets are read. Such an item yields to an event, and outranks SDTM. */
void tg_study_read_milestone_items (TgStudy *self);
