"""The words that head the columns of lives. Those of details and conditions are declared with
their fields."""

SPELLINGS = {
    "campaign": "key campaignkey campaignid testcampaign testseries dataset versuchsreihe "
    "kampagne campagne campaña campagna",
    "life": "lives lifetime lifetimes bearinglife fatiguelife testlife observedlife measuredlife "
    "stateendtime timetofors timetoevent survivaltime runtime runningtime operatingtime testtime "
    "testduration servicelife elapsedtime timeontest lebensdauer laufzeit standzeit laufdauer "
    "laufleistung prüfdauer versuchsdauer betriebsdauer betriebszeit duréedevie duréedessai "
    "tempsdefonctionnement vida vidaútil duración durata vita duração levensduur looptijd "
    "livslängd drifttid trwałość czaspracy životnost trvanlivost долговечность наработка ресурс "
    "寿命 寿命時間 運転時間 試験時間 运行时间 试验时间 수명",
    "status": "statefors fors fs fc censor censoring cens censorcode censoringindicator "
    "censorindicator censoringstatus censoringtype failurestatus teststatus event events "
    "eventobserved isfailure isfailed iscensored issuspended survived statut estado stato статус "
    "状態 状态 상태",
    "count": "counts qty quantity freq frequency numberinstate numberingroup nevents nunits "
    "numberofevents anzahl stück stückzahl häufigkeit quantité effectif cantidad quantità "
    "quantidade aantal antal liczba počet количество 個数 数量",
    "specimen": "specimenid specimenno serial serialno serialnumber sn bearingid bearingno "
    "bearingnumber brgno brgid sampleid sampleno unitid unitno prüfling prüflingnr lagernr "
    "lagernummer probe probenr seriennummer éprouvette échantillon nroulement noroulement probeta "
    "muestra campione provino amostra proefstuk образец 試料 試料番号 試料no "
    "试样 试样编号 轴承编号",
    "group": "groupid groupno suddendeathgroup gruppe groupe grupo gruppo",
    "failure_mode": "mode failedcomponent failedpart failurecause cause failuretype faultelement "
    "failedelement failurelocation damage damagetype ausfallart ausfallursache schadensbild "
    "schadensart schadensort schaden modededéfaillance mododefallo mododefalla mododiguasto "
    "mododefalha 故障モード 破損部位 失效模式 失效部位",
    "last_good": "lastinspected lastinspection letzteinspektion",
    "entry_life": "entry entryage entrytime ageatentry lifeatentry hoursatentry lateentry "
    "delayedentry lefttruncation lefttruncated truncationtime tl eintritt eintrittsalter",
    "note": "comment comments remark remarks bemerkung bemerkungen kommentar anmerkung remarque "
    "remarques commentaire observaciones comentario commento observações opmerking opmerkingen "
    "uwagi poznámka примечание 備考 备注 비고",
    "running": "stillrunning isrunning",
    "start": "starttime started startedat begin left lower lowerbound lowerlimit xl intervalstart "
    "timeleft from beginn anfang startzeit von untergrenze début inicio inizio 開始 开始 "
    "installed installedat mounted mountedat einbau montage",
    "end": "endtime ended stop stoptime stopped finish enddate stopdate right upper upperbound "
    "upperlimit xr intervalend timeright to ende endzeit stopp bis obergrenze fin arrêt fine fim "
    "終了 结束 removedat dismounted dismountedat ausbau démontage",
    "start_reading": "meterstart startmeter hourmeterstart counterstart startcounter meteron "
    "meterin zählerstandanfang zählerstandstart zählerstandbeginn compteurdébut",
    "end_reading": "meterend endmeter meterstop hourmeterend hourmeterstop counterend endcounter "
    "counterstop stopreading meteroff meterout zählerstandende compteurfin",
    "failure_life": "failurelives failuretime failuretimes timetofailure timestofailure ttf "
    "timefailed firstfailure firstfailurelife ausfallzeit ausfallzeiten",
    "suspension_life": "suspensionlives suspensiontime suspensiontimes censoredtime "
    "censoredtimes censoringtime timetosuspension",
    "suspension_count": "numbersuspended numberofsuspensions numbercensored numberofcensored "
    "numberofrightcensored nsuspended ncensored nrightcensored",
    "inspected_count": "inspected ninspected numberinspected unitsinspected examined inspiziert "
    "untersucht inspectés inspeccionados ispezionati",
    "at_risk_count": "atrisk natrisk nrisk numberatrisk",
    "tested": "ntested numbertested samplesize nbearings bearingstested numberofbearings "
    "noofbearings unitstested specimenstested numberofspecimens numberofsamples bearingsontest "
    "geprüft geprüftelager anzahllager anzahlderlager anzahlprüflinge anzahlderprüflinge "
    "stichprobenumfang losgröße roulementstestés roulementsessayés nombrederoulements "
    "rodamientosensayados cuscinettiprovati 試験個数 試験数 试验数量",
    "failures": "failed failure fail nfailed nfailures numberfailed numberoffailures ausfälle "
    "ausfall ausgefallen défaillance défaillances défaillant fallo fallos fallado guasto guasti "
    "falha uitgevallen отказ 故障 破損 失效",
    "group_size": "bearingspergroup unitspergroup pergroup gruppengröße lagerprogruppe "
    "lagerjegruppe tailledugroupe tailledegroupe tamañodelgrupo tamañodegrupo",
    "l10": "b10 l10life b10life observedl10 l10observed",
    "shape": "beta β slope weibullslope weibullshape shapeparameter",
    "life_unit": "lifeunits timeunit timeunits",
    "bearing": "storedbearing bearingkey",
    "model": "lifemodel modelkey",
    "predicted_l10": "l10predicted calculatedl10 l10calculated prediction predicted",
    # These are not fields: their meaning depends on the table.
    "suspensions": "suspended suspension censored rightcensored runout runouts survivors "
    "durchläufer zensiert suspendu suspendus censuré suspendido suspendidos sospeso sospesi "
    "suspenso 打切り 截尾",
    "number": "n no nr num weight weights units bearings numberofunits nummer numéro número "
    "lfdnr 番号 序号",
    "c": "",
    "subset": "subsetid subsetid1",
    "unit": "einheit unité unidad unità 単位 单位",
    "load": "testload appliedload bearingload last belastung prüflast charge carga carico "
    "belasting нагрузка 荷重 载荷",
    "test": "testno testnr testid testnumber testref versuch versuchnr versuchsnr versuchsnummer "
    "prüfung prüfnr essai nessai noessai ensayo prova ensaio proef испытание "
    "試験番号 試験no 试验编号",
    "some_bearing": "lager roulement rodamiento cuscinetto rolamento łożysko подшипник 軸受 轴承",
    "stopped_at": "testendedat teststoppedat endedat terminatedat testterminatedat suspendedat "
    "testsuspendedat endoftest testend runoutlimit runoutat cutoff cutofftime timelimit "
    "abbruchbei abbruchnach abbruchzeit versuchsende prüfende grenzlaufzeit arrêtà findessai "
    "arrêtdelessai findelensayo 打切り時間 截尾时间",
}
# Common words, which give way to a clearer header.
WEAK_SPELLINGS = {
    "life": "time times t x age duration zeit dauer temps tiempo tempo tijd tid czas время 时间",
    "status": "state result outcome type category condition zustand ergebnis befund résultat état "
    "resultado risultato esito resultaat wynik stan výsledek результат состояние "
    "結果 判定 结果 결과",
    "specimen": "id sample",
}
# Words that leave a header's meaning as it is: "Test speed", "Viskosität bei 40 °C".
FILLER_WORDS = (
    "test bearing oil operating nominal applied actual measured total kinematic at of the bei der "
    "à a de du des la di del"
)
