namespace FastKernelCore;

/// <summary>
/// Unicode's canonical decomposition of Latin, Greek, Cyrillic, kana and Hangul. <see cref="string.Normalize()"/> does
/// nothing in a process without ICU, and a model must match the same categories in every process.
/// </summary>
internal static class Accents
{
    private const int FirstSyllable = 0xAC00, LastSyllable = 0xD7A3, Vowels = 21, Finals = 28;

    /// <summary>Each line is a combining mark, then pairs: a letter with that mark, and the letter without.</summary>
    private static readonly Dictionary<char, (char Letter, char Mark)> Parts = Index(
    [
        "\u0300ÀAÈEÌIÒOÙUàaèeìiòoùuǛÜǜüǸNǹnЀЕЍИѐеѝиḔĒḕēṐŌṑōẀWẁwẦÂầâ",
        "\u0300ẰĂằăỀÊềêỒÔồôỜƠờơỪƯừưỲYỳy",
        "\u0301ÁAÉEÍIÓOÚUÝYáaéeíióoúuýyĆCćcĹLĺlŃNńnŔRŕrŚSśsŹZźzǗÜǘüǴGǵgǺÅǻåǼÆǽæ",
        "\u0301ǾØǿøΆΑΈΕΉΗΊΙΌΟΎΥΏΩΐϊάαέεήηίιΰϋόούυώωЃГЌКѓгќкḈÇḉç",
        "\u0301ḖĒḗēḮÏḯïḰKḱkḾMḿmṌÕṍõṒŌṓōṔPṕpṸŨṹũẂWẃwẤÂấâẮĂắă",
        "\u0301ẾÊếêỐÔốôỚƠớơỨƯứư",
        "\u0302ÂAÊEÎIÔOÛUâaêeîiôoûuĈCĉcĜGĝgĤHĥhĴJĵjŜSŝsŴWŵwŶYŷyẐZẑzẬẠậạỆẸ",
        "\u0302ệẹỘỌộọ",
        "\u0303ÃAÑNÕOãañnõoĨIĩiŨUũuṼVṽvẪÂẫâẴĂẵăẼEẽeỄÊễêỖÔỗôỠƠỡơỮƯ",
        "\u0303ữưỸYỹy",
        "\u0304ĀAāaĒEēeĪIīiŌOōoŪUūuǕÜǖüǞÄǟäǠȦǡȧǢÆǣæǬǪǭǫȪÖȫöȬÕȭõȰȮȱȯȲYȳy",
        "\u0304ӢИӣиӮУӯуḠGḡgḸḶḹḷṜṚṝṛ",
        "\u0306ĂAăaĔEĕeĞGğgĬIĭiŎOŏoŬUŭuЎУЙИйиўуӁЖӂжӐАӑаӖЕӗеḜȨḝȩẶẠặạ",
        "\u0307ĊCċcĖEėeĠGġgİIŻZżzȦAȧaȮOȯoḂBḃbḊDḋdḞFḟfḢHḣhṀMṁmṄNṅnṖPṗpṘR",
        "\u0307ṙrṠSṡsṤŚṥśṦŠṧšṨṢṩṣṪTṫtẆWẇwẊXẋxẎYẏyẛſ",
        "\u0308ÄAËEÏIÖOÜUäaëeïiöoüuÿyŸYΪΙΫΥϊιϋυЁЕЇІёеїіӒАӓаӚӘӛәӜЖӝжӞЗӟз",
        "\u0308ӤИӥиӦОӧоӪӨӫөӬЭӭэӰУӱуӴЧӵчӸЫӹыḦHḧhṎÕṏõṺŪṻūẄWẅwẌXẍx",
        "\u0308ẗt",
        "\u0309ẢAảaẨÂẩâẲĂẳăẺEẻeỂÊểêỈIỉiỎOỏoỔÔổôỞƠởơỦUủuỬƯửư",
        "\u0309ỶYỷy",
        "\u030AÅAåaŮUůuẘwẙy",
        "\u030BŐOőoŰUűuӲУӳу",
        "\u030CČCčcĎDďdĚEěeĽLľlŇNňnŘRřrŠSšsŤTťtŽZžzǍAǎaǏIǐiǑOǒoǓUǔuǙÜǚüǦGǧgǨKǩkǮƷ",
        "\u030CǯʒǰjȞHȟh",
        "\u030FȀAȁaȄEȅeȈIȉiȌOȍoȐRȑrȔUȕuѶѴѷѵ",
        "\u0311ȂAȃaȆEȇeȊIȋiȎOȏoȒRȓrȖUȗu",
        "\u031BƠOơoƯUưu",
        "\u0323ḄBḅbḌDḍdḤHḥhḲKḳkḶLḷlṂMṃmṆNṇnṚRṛrṢSṣsṬTṭtṾVṿvẈWẉwẒZ",
        "\u0323ẓzẠAạaẸEẹeỊIịiỌOọoỢƠợơỤUụuỰƯựưỴYỵy",
        "\u0324ṲUṳu",
        "\u0325ḀAḁa",
        "\u0326ȘSșsȚTțt",
        "\u0327ÇCçcĢGģgĶKķkĻLļlŅNņnŖRŗrŞSşsŢTţtȨEȩeḐDḑdḨHḩh",
        "\u0328ĄAąaĘEęeĮIįiŲUųuǪOǫo",
        "\u032DḒDḓdḘEḙeḼLḽlṊNṋnṰTṱtṶUṷu",
        "\u032EḪHḫh",
        "\u0330ḚEḛeḬIḭiṴUṵu",
        "\u0331ḆBḇbḎDḏdḴKḵkḺLḻlṈNṉnṞRṟrṮTṯtẔZẕzẖh",
        "\u3099がかぎきぐくげけごこざさじしずすぜせぞそだたぢちづつでてどとばはびひ",
        "\u3099ぶふべへぼほゔうゞゝガカギキグクゲケゴコザサジシズスゼセゾソダタヂチ",
        "\u3099ヅツデテドトバハビヒブフベヘボホヴウヷワヸヰヹヱヺヲヾヽ",
        "\u309Aぱはぴひぷふぺへぽほパハピヒプフペヘポホ",
    ]);

    /// <summary>Writes a letter and then its marks, and returns how many those are: at most three.</summary>
    public static int Decompose(char c, Span<char> room)
    {
        if (c is >= (char)FirstSyllable and <= (char)LastSyllable)
        {
            // A Hangul syllable is an initial consonant, a vowel and perhaps a final consonant.
            (int initialAndVowel, int final) = Math.DivRem(c - FirstSyllable, Finals);
            room[0] = (char)(0x1100 + initialAndVowel / Vowels);
            room[1] = (char)(0x1161 + initialAndVowel % Vowels);
            room[2] = (char)(0x11A7 + final);
            return final > 0 ? 3 : 2;
        }
        if (!Parts.TryGetValue(c, out var parts))
        {
            room[0] = c;
            return 1;
        }
        int length = Decompose(parts.Letter, room);
        room[length] = parts.Mark;
        return length + 1;
    }

    private static Dictionary<char, (char, char)> Index(string[] lines)
    {
        Dictionary<char, (char, char)> parts = [];
        foreach (string line in lines)
        {
            for (int i = 1; i < line.Length; i += 2)
                parts.Add(line[i], (line[i + 1], line[0]));
        }
        return parts;
    }
}
