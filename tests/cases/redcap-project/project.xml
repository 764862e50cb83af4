<?xml version="1.0" encoding="UTF-8"?>
<ODM xmlns="http://www.cdisc.org/ns/odm/v1.3" xmlns:redcap="https://projectredcap.org" ODMVersion="1.3.1" FileOID="000-00-0000" FileType="Snapshot" CreationDateTime="2024-04-01T10:00:00" SourceSystem="REDCap">
<Study OID="Project.Demo"><GlobalVariables><StudyName>Demo</StudyName>
<redcap:RepeatingInstrumentsAndEvents><redcap:RepeatingEvent redcap:UniqueEventName="extra_arm_1"/></redcap:RepeatingInstrumentsAndEvents>
</GlobalVariables>
<MetaDataVersion OID="Metadata.Demo" Name="Demo" redcap:RecordIdField="record_id">
<StudyEventDef OID="Event.baseline_arm_1" Name="Baseline" redcap:UniqueEventName="baseline_arm_1"><FormRef FormOID="Form.vitals"/></StudyEventDef>
<StudyEventDef OID="Event.extra_arm_1" Name="Unscheduled" redcap:UniqueEventName="extra_arm_1"><FormRef FormOID="Form.vitals"/></StudyEventDef>
<FormDef OID="Form.vitals" Name="Body measurements" redcap:FormName="vitals"><ItemGroupRef ItemGroupOID="vitals.record_id" Mandatory="No"/></FormDef>
<ItemGroupDef OID="vitals.record_id" Name="Body measurements"><ItemRef ItemOID="record_id" Mandatory="Yes"/><ItemRef ItemOID="wt" Mandatory="Yes"/><ItemRef ItemOID="sym___1" Mandatory="Yes"/><ItemRef ItemOID="sym___2" Mandatory="Yes"/><ItemRef ItemOID="vitals_complete" Mandatory="No"/></ItemGroupDef>
<ItemDef OID="record_id" Name="record_id" redcap:Variable="record_id" redcap:FieldType="text"/>
<ItemDef OID="wt" Name="wt" redcap:Variable="wt" redcap:FieldType="text"><Question><TranslatedText>Weight</TranslatedText></Question></ItemDef>
<ItemDef OID="sym___1" Name="sym___1" redcap:Variable="sym" redcap:FieldType="checkbox"><Question><TranslatedText>Symptoms</TranslatedText></Question><CodeListRef CodeListOID="sym___1.choices"/></ItemDef>
<ItemDef OID="sym___2" Name="sym___2" redcap:Variable="sym" redcap:FieldType="checkbox"><Question><TranslatedText>Symptoms</TranslatedText></Question><CodeListRef CodeListOID="sym___2.choices"/></ItemDef>
<ItemDef OID="vitals_complete" Name="vitals_complete" redcap:Variable="vitals_complete" redcap:FieldType="select"/>
<CodeList OID="sym___1.choices" Name="sym___1" redcap:CheckboxChoices="1, Cough | 2, Fever"/>
<CodeList OID="sym___2.choices" Name="sym___2" redcap:CheckboxChoices="1, Cough | 2, Fever"/>
</MetaDataVersion></Study>
<ClinicalData StudyOID="Project.Demo" MetaDataVersionOID="Metadata.Demo"><SubjectData SubjectKey="7">
<StudyEventData StudyEventOID="Event.baseline_arm_1" StudyEventRepeatKey="1"><FormData FormOID="Form.vitals" FormRepeatKey="1"><ItemGroupData ItemGroupOID="vitals.record_id" ItemGroupRepeatKey="1"><ItemData ItemOID="record_id" Value="7"/><ItemData ItemOID="wt" Value="69"/><ItemData ItemOID="sym___1" Value="0"/><ItemData ItemOID="sym___2" Value="0"/><ItemData ItemOID="vitals_complete" Value="1"/></ItemGroupData></FormData></StudyEventData>
<StudyEventData StudyEventOID="Event.extra_arm_1" StudyEventRepeatKey="1"><FormData FormOID="Form.vitals" FormRepeatKey="1"><ItemGroupData ItemGroupOID="vitals.record_id" ItemGroupRepeatKey="1"><ItemData ItemOID="wt" Value="71"/><ItemData ItemOID="vitals_complete" Value="2"/></ItemGroupData></FormData></StudyEventData>
</SubjectData></ClinicalData></ODM>
