/* The steps that tell a story. */
#pragma once

#include "report/profiles/tg-profile-words.h"
#include "report/profiles/tg-subject-story.h"

/* Within a day, what the data say comes around the events, which go by their rows. */
#define TG_ORDER_CONSENT 0
#define TG_ORDER_VISIT 1
#define TG_ORDER_CLINICAL 2
#define TG_ORDER_EVENTS 3
#define TG_ORDER_END G_MAXUINT

/* Takes @title, which may be NULL for now. */
TgStoryLine *tg_story_add (GPtrArray *story, TgStoryKind kind, TgDay day, guint order, char *title);

/* Adds the lines that the subject's events tell, each with its title. */
void tg_story_add_events (GPtrArray *story, const TgProfile *profile, const TgSubject *subject);
