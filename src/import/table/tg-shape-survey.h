/* Proposes the shape of a table whose rows name no item. */
#pragma once

#include "import/table/tg-column-survey.h"

/* Names the record's key and the column of changes, or sets has_versions. */
void tg_column_survey_propose_shape (TgColumnSurvey *self, const TgTableSample *sample);
