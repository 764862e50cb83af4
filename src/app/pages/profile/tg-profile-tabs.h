/* The tabs of a profile. Each borrows its content, which must outlive it. */
#pragma once

#include "app/pages/profile/tg-profile-content.h"
#include "report/profiles/tg-subject-story.h"

typedef GtkWidget *(*TgProfileTabFunc) (TgSession *session, const TgProfileContent *content);

/* tg-profile-summary.c */
GtkWidget *tg_summary_tab_new (TgSession *session, const TgProfileContent *content);

/* tg-profile-cards.c */
void tg_box_add_section (GtkBox *box, TgSession *session, const TgProfileContent *content,
                         const TgSection *section);
void tg_box_add_rank_card (GtkBox *box, TgSession *session, const TgProfileContent *content);
void tg_box_add_episodes_card (GtkBox *box, const TgProfileContent *content);
void tg_box_add_actions_card (GtkBox *box, const TgProfileContent *content);

/* tg-story-card.c. Its action "story.show" takes a kind's name, or "" for all. */
void tg_box_add_story_card (GtkBox *box, TgSession *session, const TgProfileContent *content,
                            GtkWidget *tab);

/* tg-casebook-tab.c */
GtkWidget *tg_casebook_tab_new (TgSession *session, const TgProfileContent *content);
void tg_casebook_tab_show_record (GtkWidget *tab, TgRecord record);

/* tg-profile-lists.c */
GtkWidget *tg_timeline_tab_new (TgSession *session, const TgProfileContent *content);
GtkWidget *tg_staff_tab_new (TgSession *session, const TgProfileContent *content);
GtkWidget *tg_subjects_tab_new (TgSession *session, const TgProfileContent *content);
GtkWidget *tg_visit_tab_new (TgSession *session, const TgProfileContent *content);
GtkWidget *tg_changes_tab_new (TgSession *session, const TgProfileContent *content);
GtkWidget *tg_signatures_tab_new (TgSession *session, const TgProfileContent *content);

/* Makes @button open the Reports page on the report @kind of @profile. */
void tg_drill_attach_report (GtkWidget *button, TgSession *session, const TgProfile *profile,
                             const char *kind);
