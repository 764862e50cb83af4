/* The draw function of a TgScoreMatrix. */
#pragma once

#include "report/charts/tg-score-matrix.h"

void tg_score_matrix_draw (TgChart *chart, TgCanvas *canvas);
