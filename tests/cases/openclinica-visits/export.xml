<?xml version="1.0" encoding="UTF-8"?>
<ODM xmlns="http://www.cdisc.org/ns/odm/v1.3" xmlns:o="http://www.openclinica.org/ns/odm_ext_v130/v3.1" FileType="Snapshot">
<Study OID="S_T"><MetaDataVersion OID="v1">
<FormDef OID="F_VS"><ItemGroupRef ItemGroupOID="IG_VS" Mandatory="Yes"/><ItemGroupRef ItemGroupOID="IG_LOG" Mandatory="Yes"/></FormDef>
<ItemGroupDef OID="IG_VS"><ItemRef ItemOID="I_SMOKE" Mandatory="Yes"/><ItemRef ItemOID="I_WHY" Mandatory="Yes"/><ItemRef ItemOID="I_OLD" Mandatory="Yes"/>
<o:ItemGroupDetails><o:PresentInForm FormOID="F_VS" ShowGroup="Yes"/></o:ItemGroupDetails></ItemGroupDef>
<ItemGroupDef OID="IG_LOG"><ItemRef ItemOID="I_DRUG" Mandatory="Yes"/>
<o:ItemGroupDetails><o:PresentInForm FormOID="F_VS" ShowGroup="No"/></o:ItemGroupDetails></ItemGroupDef>
<ItemDef OID="I_SMOKE" Name="SMOKE"><o:ItemDetails><o:ItemPresentInForm FormOID="F_VS" ShowItem="Yes"/></o:ItemDetails></ItemDef>
<ItemDef OID="I_WHY" Name="WHY"><o:ItemDetails><o:ItemPresentInForm FormOID="F_VS" ShowItem="No"/></o:ItemDetails></ItemDef>
<ItemDef OID="I_OLD" Name="OLD"><o:ItemDetails><o:ItemPresentInForm FormOID="F_VS_V0" ShowItem="Yes"/></o:ItemDetails></ItemDef>
<ItemDef OID="I_HR" Name="HR">
<RangeCheck Comparator="LE" SoftHard="Soft"><CheckValue>100</CheckValue><ErrorMessage><TranslatedText>Pulse is over 100.</TranslatedText></ErrorMessage></RangeCheck>
</ItemDef></MetaDataVersion></Study>
<Study OID="S_101"><GlobalVariables><StudyName>Trial - Clinic 101</StudyName><ProtocolName>T - 101</ProtocolName></GlobalVariables>
<MetaDataVersion OID="v1-101"><Include StudyOID="S_T" MetaDataVersionOID="v1"/></MetaDataVersion></Study>
<Study OID="S_102"><GlobalVariables><StudyName>Trial - Clinic 102</StudyName><ProtocolName>T - 102</ProtocolName></GlobalVariables>
<MetaDataVersion OID="v1-102"><Include StudyOID="S_T" MetaDataVersionOID="v1"/></MetaDataVersion></Study>
<ClinicalData StudyOID="S_102" MetaDataVersionOID="v1-102">
<SubjectData SubjectKey="SS_1" o:StudySubjectID="001">
<StudyEventData StudyEventOID="SE_BASE" o:StartDate="2024-01-08" o:Status="completed">
<FormData FormOID="F_VS"><ItemGroupData ItemGroupOID="IG_VS">
<ItemData ItemOID="I_HR" Value="70">
<o:AuditLogs>
<o:AuditLog ID="AL_1" UserID="USR_2" UserName="nurse1" Name="Nurse One" DateTimeStamp="2024-01-08T10:00:00" AuditType="Item data value updated" NewValue="70"/>
</o:AuditLogs>
</ItemData>
</ItemGroupData></FormData>
</StudyEventData>
<StudyEventData StudyEventOID="SE_WK4" o:StartDate="2024-02-15T09:30:00" o:Status="completed">
<FormData FormOID="F_VS"><ItemGroupData ItemGroupOID="IG_VS">
<ItemData ItemOID="I_HR" Value="99">
<o:AuditLogs>
<o:AuditLog ID="AL_3" UserID="USR_3" UserName="nurse2" Name="Nurse Two" DateTimeStamp="2024-02-15T10:00:00" AuditType="Item data value updated" NewValue="90"/>
<o:AuditLog ID="AL_4" UserID="USR_3" UserName="nurse2" Name="Nurse Two" DateTimeStamp="2024-02-15T10:01:00" AuditType="Item data value updated" OldValue="90" NewValue="140"/>
<o:AuditLog ID="AL_5" UserID="USR_3" UserName="nurse2" Name="Nurse Two" DateTimeStamp="2024-02-15T10:04:00" AuditType="Item data value updated" OldValue="140" NewValue="99"/>
</o:AuditLogs>
<o:DiscrepancyNotes><o:DiscrepancyNote ID="DN_1" NoteType="Failed Validation Check"><o:ChildNote ID="CDN_2" Status="New" DateCreated="2024-02-15">
<o:Description>As measured</o:Description><o:DetailedNote>[Pulse is over 100.]</o:DetailedNote><UserRef UserOID="USR_3 "/>
</o:ChildNote></o:DiscrepancyNote></o:DiscrepancyNotes>
</ItemData>
<ItemData ItemOID="I_SMOKE" Value="N">
<o:AuditLogs>
<o:AuditLog ID="AL_6" UserID="USR_3" UserName="nurse2" Name="Nurse Two" DateTimeStamp="2024-02-15T10:00:00" AuditType="Item data value updated" NewValue="Y"/>
<o:AuditLog ID="AL_7" UserID="USR_3" UserName="nurse2" Name="Nurse Two" DateTimeStamp="2024-02-15T10:04:00" AuditType="Item data value updated" OldValue="Y" NewValue="N"/>
</o:AuditLogs>
<o:DiscrepancyNotes><o:DiscrepancyNote ID="DN_3" NoteType="Failed Validation Check"><o:ChildNote ID="CDN_4" Status="New" DateCreated="2024-02-15">
<o:Description>IE_03 Smokers are not eligible.</o:Description><o:DetailedNote></o:DetailedNote><UserRef UserOID="USR_3 "/>
</o:ChildNote></o:DiscrepancyNote></o:DiscrepancyNotes>
</ItemData>
</ItemGroupData></FormData>
</StudyEventData>
<StudyEventData StudyEventOID="SE_WK8" o:StartDate="2024-03-04" o:Status="scheduled">
</StudyEventData>
<StudyEventData StudyEventOID="SE_EXTRA" StudyEventRepeatKey="1" o:StartDate="2024-03-06" o:Status="data entry started">
<FormData FormOID="F_VS"><ItemGroupData ItemGroupOID="IG_VS">
<ItemData ItemOID="I_HR" Value="71">
<o:AuditLogs>
<o:AuditLog ID="AL_8" UserID="USR_3" UserName="nurse2" Name="Nurse Two" DateTimeStamp="2024-03-06T10:00:00" AuditType="Item data value updated" NewValue="71"/>
</o:AuditLogs>
</ItemData>
</ItemGroupData></FormData>
<o:AuditLogs>
<o:AuditLog ID="AL_9" UserID="USR_3" UserName="nurse2" Name="Nurse Two" DateTimeStamp="2024-03-07T10:00:00" AuditType="Study Event start date changed" OldValue="2024-03-16 00:00:00+00" NewValue="2024-03-06 00:00:00+00"/>
</o:AuditLogs>
</StudyEventData>
<StudyEventData StudyEventOID="SE_EXTRA" StudyEventRepeatKey="2" o:StartDate="2024-03-10 08:00:00.0" o:Status="data entry started">
<FormData FormOID="F_VS"><ItemGroupData ItemGroupOID="IG_VS">
<ItemData ItemOID="I_HR" Value="72">
<o:AuditLogs>
<o:AuditLog ID="AL_10" UserID="USR_3" UserName="nurse2" Name="Nurse Two" DateTimeStamp="2024-04-20T10:00:00" AuditType="Item data value updated" NewValue="72"/>
</o:AuditLogs>
</ItemData>
</ItemGroupData></FormData>
</StudyEventData>
<o:AuditLogs>
<o:AuditLog ID="AL_2" UserID="USR_3" UserName="nurse2" Name="Nurse Two" DateTimeStamp="2024-01-20T10:00:00" AuditType="Subject Site Assignment" OldValue="101" NewValue="102"/>
</o:AuditLogs>
</SubjectData></ClinicalData></ODM>
