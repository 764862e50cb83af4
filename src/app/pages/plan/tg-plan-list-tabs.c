/* The People, Schedule and Sites tabs: the study's own lists, with a control on each row. Names
 * that only the plan has are listed too, so that they can be seen and taken out. */
#include "app/pages/plan/tg-name-list.h"
#include "app/pages/plan/tg-plan-controls.h"
#include "app/pages/plan/tg-plan-tabs.h"
#include "app/widgets/tg-widgets.h"
#include "core/tg-i18n.h"

#define CLASS_BUTTON_WIDTH 150

static const TgCatalogEntry *
find_entry (TgPlanEditor *editor, TgCatalogKind kind, const char *name)
{
  const TgCatalog *catalog = tg_plan_editor_get_catalog (editor);

  return kind == TG_CATALOG_VISITS ? tg_catalog_find_visit (catalog, name)
                                   : tg_catalog_find (catalog, kind, name);
}

/* @fact may be NULL. */
static GtkBox *
new_row (TgPlanEditor *editor, TgCatalogKind kind, const char *name, const char *fact)
{
  const TgCatalogEntry *entry = find_entry (editor, kind, name);
  g_autofree char *count = entry != NULL ? tg_text_format_count (entry->n_events) : NULL;
  g_autoptr (GString) words = g_string_new (NULL);

  if (entry == NULL)
    return tg_name_row_new (name, _ ("Not found in this study"));
  if (!g_str_equal (entry->label, name))
    g_string_append_printf (words, "%s · ", name);
  if (fact != NULL)
    g_string_append_printf (words, "%s · ", fact);
  g_string_append_printf (words, ngettext ("%s event", "%s events", entry->n_events), count);
  return tg_name_row_new (entry->label, words->str);
}

static GtkWidget *
new_pane (const char *title, const char *help, TgNameList **list)
{
  GtkBox *pane = GTK_BOX (gtk_box_new (GTK_ORIENTATION_VERTICAL, 4));

  tg_box_add_label (pane, title, "heading");
  tg_box_add_label (pane, help, "dim-label");
  *list = g_object_new (TG_TYPE_NAME_LIST, "margin-top", 4, NULL);
  gtk_box_append (pane, GTK_WIDGET (*list));
  return tg_plan_clamp_new (pane);
}

static gboolean
is_patient (TgPlanEditor *editor, const TgCatalogEntry *entry)
{
  const TgPlan *plan =
      tg_snapshot_get_plan (tg_session_get_snapshot (tg_plan_editor_get_session (editor)));

  return entry->role != NULL && tg_plan_classify_role (plan, entry->role) == TG_ROLE_PATIENT;
}

/* Patients outnumber staff and seldom need a class, so they wait for a second pass. */
static void
add_catalog (TgNameList *list, TgPlanEditor *editor, TgCatalogKind kind,
             gboolean (*fits) (const char *name))
{
  const GPtrArray *entries = tg_catalog_list (tg_plan_editor_get_catalog (editor), kind);

  for (guint i = 0; i < 2 * entries->len; i++)
    {
      const TgCatalogEntry *entry = g_ptr_array_index (entries, i % entries->len);
      g_autofree char *words = g_strjoin (" ", entry->label, entry->name,
                                          entry->role != NULL ? entry->role : entry->country, NULL);
      const char *name =
          kind != TG_CATALOG_VISITS
              ? entry->key
              : tg_catalog_get_schedule_key (tg_plan_editor_get_catalog (editor), entry,
                                             tg_plan_editor_get_text (editor));

      if (fits (name) && is_patient (editor, entry) == (i >= entries->len))
        tg_name_list_add (list, name, words);
    }
}

static void
add_written_keys (TgNameList *list, TgPlanEditor *editor, const char *section)
{
  g_autoptr (GArray) settings = tg_plan_text_list (tg_plan_editor_get_text (editor), section);

  TG_FOR_EACH (const TgPlanSetting, setting, settings)
    tg_name_list_add (list, setting->key, NULL);
  tg_name_list_refresh (list);
}

static GtkWidget *
make_visit_row (gpointer editor, const char *name)
{
  GtkBox *row = new_row (editor, TG_CATALOG_VISITS, name, NULL);

  gtk_box_append (row, tg_plan_control_new (editor, "schedule", name));
  return GTK_WIDGET (row);
}

GtkWidget *
tg_plan_schedule_tab_new (TgPlanEditor *editor)
{
  TgNameList *list;
  GtkWidget *tab = new_pane (
      _ ("Visit schedule"),
      _ ("Days count from the visit whose day is 0. Leave a visit empty if it has no fixed day."),
      &list);

  tg_name_list_set_up (list, _ ("Search visits, or type a new one"), make_visit_row,
                       tg_plan_text_can_be_key, editor);
  add_catalog (list, editor, TG_CATALOG_VISITS, tg_plan_text_can_be_key);
  add_written_keys (list, editor, "schedule");
  return tab;
}

static GtkWidget *
make_site_row (gpointer editor, const char *name)
{
  const TgCatalogEntry *site = find_entry (editor, TG_CATALOG_SITES, name);
  const char *zone = site != NULL ? site->zone : NULL;
  g_autofree char *listed = zone != NULL ? g_strdup_printf (_ ("%s in the sites table"), zone)
                                         : g_strdup (_ ("No zone in the sites table"));
  g_autofree char *fact = site != NULL && site->country != NULL
                              ? g_strjoin (" · ", site->country, listed, NULL)
                              : g_strdup (listed);
  GtkBox *row = g_str_equal (name, "*") ? tg_name_row_new (
                    _ ("Every site without a zone"), _ ("Otherwise such sites are read as UTC"))
                                        : new_row (editor, TG_CATALOG_SITES, name, fact);

  gtk_box_append (row, tg_plan_control_new (editor, "zones", name));
  return GTK_WIDGET (row);
}

GtkWidget *
tg_plan_sites_tab_new (TgPlanEditor *editor)
{
  TgNameList *list;
  GtkWidget *tab = new_pane (_ ("Site time zones"),
                             _ ("Checks judge days and hours on the site's clocks. A zone chosen "
                                "here is used in place of the one in the sites table."),
                             &list);

  tg_name_list_set_up (list, _ ("Search sites"), make_site_row, NULL, editor);
  tg_name_list_add (list, "*", NULL);
  add_catalog (list, editor, TG_CATALOG_SITES, tg_plan_text_can_be_key);
  add_written_keys (list, editor, "zones");
  return tab;
}

/* A role or a user, on the button that shows its class. */
typedef struct
{
  TgPlanEditor *editor;
  const char *section;
  GtkButton *button;
  char name[];
} Member;

/* How @class lists the member, or NULL. Roles are alike whatever their case and spacing. */
static char *
dup_listing (TgPlanEditor *editor, const char *section, const char *name, TgRoleClass class)
{
  g_auto (GStrv) names = tg_plan_text_dup_list (tg_plan_editor_get_text (editor), section,
                                                tg_role_class_get_key (class)->key);
  const TgCatalogEntry entry = { (char *) name, .own = name };

  for (GStrv other = names; *other != NULL; other++)
    if (tg_catalog_entry_matches (
            &entry, g_str_equal (section, "roles") ? TG_CATALOG_ROLES : TG_CATALOG_USERS, *other))
      return g_strdup (*other);
  return NULL;
}

static TgRoleClass
find_written_class (TgPlanEditor *editor, const char *section, const char *name)
{
  for (TgRoleClass class = TG_ROLE_INVESTIGATOR; class < TG_N_ROLE_CLASSES; class ++)
    {
      g_autofree char *listing = dup_listing (editor, section, name, class);

      if (listing != NULL)
        return class;
    }
  return TG_ROLE_UNKNOWN;
}

/* What holds while the plan does not class the member. */
static const char *
describe_unset (const Member *member)
{
  static TgPlan *defaults;
  const TgCatalogEntry *user = find_entry (member->editor, TG_CATALOG_USERS, member->name);
  const TgPlanKey *usual;

  if (g_str_equal (member->section, "users") && user != NULL && user->is_system)
    return _ (tg_role_class_get_key (TG_ROLE_SYSTEM)->label);
  if (g_str_equal (member->section, "users"))
    return user != NULL && user->role != NULL ? _ ("As their role") : _ ("Other staff");
  if (defaults == NULL)
    defaults = tg_plan_parse (NULL, NULL, NULL);
  usual = tg_role_class_get_key (tg_plan_classify_role (defaults, member->name));
  return usual != NULL ? _ (usual->label) : _ ("Other staff");
}

static void
show_class (const Member *member)
{
  const TgPlanKey *class =
      tg_role_class_get_key (find_written_class (member->editor, member->section, member->name));
  GtkBox *content = GTK_BOX (gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 6));

  g_object_set (tg_box_add_label (content,
                                  class != NULL ? _ (class->label) : describe_unset (member),
                                  class != NULL ? NULL : "dim-label plan-unset"),
                "wrap", FALSE, "hexpand", TRUE, NULL);
  gtk_box_append (content, gtk_image_new_from_icon_name ("pan-down-symbolic"));
  gtk_button_set_child (member->button, GTK_WIDGET (content));
}

static void
on_class_chosen (GtkButton *opener, GtkButton *choice)
{
  const Member *member = g_object_get_data (G_OBJECT (opener), "member");

  for (TgRoleClass class = TG_ROLE_INVESTIGATOR; class < TG_N_ROLE_CLASSES; class ++)
    {
      g_autofree char *listing = dup_listing (member->editor, member->section, member->name, class);
      const gboolean is_chosen = class == tg_button_get_number (choice);

      if (is_chosen != (listing != NULL))
        tg_plan_editor_set_listed (member->editor, member->section,
                                   tg_role_class_get_key (class)->key,
                                   is_chosen ? member->name : listing, is_chosen);
    }
  show_class (member);
  gtk_popover_popdown (
      GTK_POPOVER (gtk_widget_get_ancestor (GTK_WIDGET (choice), GTK_TYPE_POPOVER)));
  gtk_widget_grab_focus (GTK_WIDGET (opener));
}

static void
on_class_clicked (const Member *member)
{
  GtkBox *menu = GTK_BOX (gtk_box_new (GTK_ORIENTATION_VERTICAL, 0));
  g_autofree char *unset = g_strdup_printf (_ ("Default (%s)"), describe_unset (member));

  for (TgRoleClass class = TG_ROLE_UNKNOWN; class < TG_N_ROLE_CLASSES; class ++)
    g_object_set (tg_box_add_label (
                      tg_box_add_link (menu, G_CALLBACK (on_class_chosen), member->button, class),
                      class != TG_ROLE_UNKNOWN ? _ (tg_role_class_get_key (class)->label) : unset,
                      NULL),
                  "wrap", FALSE, NULL);
  tg_show_popover (GTK_WIDGET (member->button), GTK_WIDGET (menu));
}

static GtkWidget *
add_class_button (GtkBox *row, TgPlanEditor *editor, const char *section, const char *name)
{
  Member *member = g_malloc (sizeof (Member) + strlen (name) + 1);
  g_autofree char *tooltip = g_strdup_printf (_ ("Class of %s"), name);

  *member =
      (Member){ editor, section,
                g_object_new (GTK_TYPE_BUTTON, "valign", GTK_ALIGN_CENTER, "hexpand", FALSE,
                              "width-request", CLASS_BUTTON_WIDTH, "tooltip-text", tooltip, NULL) };
  memcpy (member->name, name, strlen (name) + 1);
  g_object_set_data_full (G_OBJECT (member->button), "member", member, g_free);
  g_signal_connect_swapped (member->button, "clicked", G_CALLBACK (on_class_clicked), member);
  show_class (member);
  gtk_box_append (row, GTK_WIDGET (member->button));
  return GTK_WIDGET (row);
}

static GtkWidget *
make_role_row (gpointer editor, const char *name)
{
  return add_class_button (new_row (editor, TG_CATALOG_ROLES, name, NULL), editor, "roles", name);
}

static GtkWidget *
make_user_row (gpointer editor, const char *name)
{
  const TgCatalogEntry *user = find_entry (editor, TG_CATALOG_USERS, name);

  return add_class_button (
      new_row (editor, TG_CATALOG_USERS, name,
               user != NULL && user->role != NULL ? user->role : _ ("No role")),
      editor, "users", name);
}

static void
add_members (TgNameList *list, TgPlanEditor *editor, TgCatalogKind kind, const char *section)
{
  add_catalog (list, editor, kind, tg_plan_text_can_be_entry);
  for (TgRoleClass class = TG_ROLE_INVESTIGATOR; class < TG_N_ROLE_CLASSES; class ++)
    {
      g_auto (GStrv) names = tg_plan_text_dup_list (tg_plan_editor_get_text (editor), section,
                                                    tg_role_class_get_key (class)->key);

      for (GStrv name = names; *name != NULL; name++)
        if (tg_catalog_count_matches (tg_plan_editor_get_catalog (editor), kind, *name) == 0)
          tg_name_list_add (list, *name, NULL);
    }
  tg_name_list_refresh (list);
}

GtkWidget *
tg_plan_people_tab_new (TgPlanEditor *editor)
{
  GtkBox *tab = g_object_new (GTK_TYPE_BOX, "homogeneous", TRUE, NULL);
  TgNameList *list;

  gtk_box_append (
      tab, new_pane (_ ("Roles"),
                     _ ("Say what kind of role each is, so that the checks know what it may do."),
                     &list));
  tg_name_list_set_up (list, _ ("Search roles, or type a new one"), make_role_row,
                       tg_plan_text_can_be_entry, editor);
  add_members (list, editor, TG_CATALOG_ROLES, "roles");

  gtk_box_append (tab, new_pane (_ ("Users"),
                                 _ ("What you choose for a user counts in place of their role."),
                                 &list));
  tg_name_list_set_up (list, _ ("Search users"), make_user_row, NULL, editor);
  add_members (list, editor, TG_CATALOG_USERS, "users");
  return GTK_WIDGET (tab);
}
