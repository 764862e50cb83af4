#include "core/tg-column-meaning.h"

#include "core/tg-i18n.h"

static const char *const meanings[TG_N_COLUMNS] = {
  [TG_COLUMN_TIMESTAMP] =
      N_ ("When it happened, in UTC. Empty if the source's time could not be read."),
  [TG_COLUMN_SYSTEM] = N_ ("The system that recorded it."),
  [TG_COLUMN_STUDY] = N_ ("The source's key for the study."),
  [TG_COLUMN_SITE] = N_ ("The source's key for the site."),
  [TG_COLUMN_SUBJECT] = N_ ("The source's key for the subject."),
  [TG_COLUMN_VISIT] = N_ ("The source's key for the visit."),
  [TG_COLUMN_VISIT_REPEAT] = N_ ("Which occurrence of a repeating visit."),
  [TG_COLUMN_FORM] = N_ ("The source's key for the form."),
  [TG_COLUMN_FORM_REPEAT] = N_ ("Which occurrence of a repeating form."),
  [TG_COLUMN_GROUP] = N_ ("The source's key for the group of items within the form."),
  [TG_COLUMN_GROUP_REPEAT] = N_ ("Which row of a repeating group."),
  [TG_COLUMN_ITEM] = N_ ("The source's key for the item. For a role event the user concerned, for "
                         "an import the feed."),
  [TG_COLUMN_TYPE] = N_ ("What happened, in the same words for every source."),
  [TG_COLUMN_OLD_VALUE] = N_ ("The value before, as written."),
  [TG_COLUMN_NEW_VALUE] = N_ ("The value after, as written."),
  [TG_COLUMN_REASON] = N_ ("The reason for the change, or the text of a query or comment."),
  [TG_COLUMN_USER] = N_ ("The account that acted."),
  [TG_COLUMN_ROLE] = N_ ("The role in which it acted."),
  [TG_COLUMN_ACTOR_TYPE] = N_ ("HUMAN, SYSTEM or AI_AGENT, where that is known."),
  [TG_COLUMN_DEVICE] = N_ ("The device that was used."),
  [TG_COLUMN_OUTCOME] = N_ ("Whether the action succeeded, where the source says."),
  [TG_COLUMN_METADATA_VERSION] = N_ ("The version of the study's design that was in use."),
  [TG_COLUMN_ID] = N_ ("A hash of the source record, the same whenever that record is imported."),
  [TG_COLUMN_CATEGORY] = N_ ("The family that the type belongs to."),
  [TG_COLUMN_SEVERITY] = N_ ("The usual weight of the type. It is no judgement of this event."),
  [TG_COLUMN_LOCAL_TIME] = N_ ("The same moment on the site's clocks, with their offset."),
  [TG_COLUMN_SOURCE_TYPE] = N_ ("The source's own word for the action."),
  [TG_COLUMN_SOURCE_FILE] = N_ ("The file that the event was read from."),
  [TG_COLUMN_SOURCE_LOCATION] = N_ ("Where it is in that file."),
  [TG_COLUMN_REFERENCE] = N_ ("The source's key for the query, note or deviation concerned."),
  [TG_COLUMN_DETAILS] = N_ ("Whatever else the source said, one name and value to a line."),
  [TG_COLUMN_TIME_BASIS] =
      N_ ("Whether the source stated the time and its zone, or what had to be assumed."),
  [TG_COLUMN_OLD_VALUE_ORIGIN] =
      N_ ("Whether the source stated the old value, or it was derived from earlier events."),
  [TG_COLUMN_STUDY_LABEL] = N_ ("The name of the study, or its key if it has none."),
  [TG_COLUMN_SITE_LABEL] = N_ ("The name of the site, or its key if it has none."),
  [TG_COLUMN_SUBJECT_LABEL] = N_ ("The name of the subject, or its key if it has none."),
  [TG_COLUMN_VISIT_LABEL] = N_ ("The name of the visit, or its key if it has none."),
  [TG_COLUMN_FORM_LABEL] = N_ ("The name of the form, or its key if it has none."),
  [TG_COLUMN_GROUP_LABEL] = N_ ("The name of the group, or its key if it has none."),
  [TG_COLUMN_ITEM_LABEL] = N_ ("The name of the item, or its key if it has none."),
  [TG_COLUMN_USER_LABEL] = N_ ("The name of the user, or its key if it has none."),
  [TG_COLUMN_UNIT] = N_ ("The source's key for the unit of the new value."),
  [TG_COLUMN_OLD_UNIT] = N_ ("The source's key for the unit of the old value."),
  [TG_COLUMN_UNIT_LABEL] = N_ ("The symbol of the new value's unit, or else its key."),
  [TG_COLUMN_OLD_UNIT_LABEL] = N_ ("The symbol of the old value's unit, or else its key."),
  [TG_COLUMN_OLD_VALUE_LABEL] = N_ ("The old value decoded by its code list, or else as written."),
  [TG_COLUMN_NEW_VALUE_LABEL] = N_ ("The new value decoded by its code list, or else as written."),
};

const char *
tg_column_get_meaning (TgColumn column)
{
  return meanings[column];
}
