/* The review as a seal holds it. */
#pragma once

#include "case/handover/tg-seal.h"

/* A TgSealReviewFunc: the whole review report, as PDF. */
GBytes *tg_sealed_review_render (TgSnapshot *snapshot, const TgProgress *progress, GError **error);
