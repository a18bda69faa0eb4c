#!/usr/bin/env bats
# A value is read whole, or there is a warning; and ordinary input gets none.
# shellcheck disable=SC2154,SC2016,SC2030,SC2031 # bats sets stderr and runs each test in a subshell

load helper

# Each row has options and then lines in their true order, with | between them. The lines are given
# in reverse, and must come out right and in silence.
right() {
    while IFS='|' read -ra row; do
        read -ra options <<< "${row[0]}"
        printf '%s\n' "${row[@]:1}" > expected
        tac expected | qxsort "${options[@]}" 2>&1 | diff expected -
    done
}

# Each row has options, a glob for the warning, and lines.
warned() {
    while IFS='|' read -ra row; do
        read -ra options <<< "${row[0]}"
        on "$(printf '%s\n' "${row[@]:2}")" "${options[@]}"
        said "${row[1]}" || fail "${row[*]}"
    done
}

@test "what date(1) prints in each time zone" {
    "$ROOT/tests/true_order.py" zones
}

@test "what date(1) prints in 28 locales" {
    "$ROOT/tests/true_order.py" locales
}

@test "what numfmt prints" {
    "$ROOT/tests/true_order.py" numfmt
}

@test "what Python prints for datetime and timedelta" {
    "$ROOT/tests/true_order.py" python
}

@test "values that are read to their ends" {
    right << 'END'
--sort=date|Sat Dec 30 09:00:00 IST 2023|Wed Jan  1 09:00:00 IST 2025
--sort=date|2024-03-15 12:00 EAT|2024-03-15 10:00 UTC|2024-03-15 12:00 UTC +1|2024-03-15 07:00 (EST)
--sort=date|Fri, 15 Mar 2024 13:00:00 gmt|Fri, 15 Mar 2024 12:00:00 est
--sort=date|Fri Mar 15 2024 12:00:00 GMT+0530 (India Standard Time)|2024-03-15 12:10:00 +0530 IST m=+0.1
--sort=date|2024-03-15 09:00-10:00 a|2024-03-15 10:00-11:00 b|2024-03-15 14:00-15:30 c
--sort=date|2024-03-15 09:00-05:00|2024-03-15 08:00-08:00|2024-03-15 18:00+01:00
--sort=date|15 March 2024 um 9:00|15 March 2024 à 10h30|15 March 2024 a las 1:00 p. m.
--sort=date|10:00:00 UTC Fri Jun 30 2023|2024. 3. 9.|2024年 3月 10日|2024년 3월 11일
--sort=date -t,|2024-03-15 12:00,JST|2024-03-15 10:00,UTC
--sort=size|0Bi|1 Mbit|900 kilobytes|1 mebibyte|2 megabytes|940 Mbits|1 Gibit
--sort=duration|-1 days -02:00:00|-1 days +02:00:00|-1 day, 23:59:59|0 days 00:00:01|1 mon -1 days|1 year 11 mons
--sort=ip|[fe80::1%eth0]:22|[fe80::1%eth0]:80|fe80::2%br-1a2b/64|fe80::3%eth0.100
END
    sorts '1\xc2\xa0Apr\xc2\xa02024\n15\xc2\xa0Mar\xc2\xa02024\n' '15\xc2\xa0Mar\xc2\xa02024\n1\xc2\xa0Apr\xc2\xa02024' --sort=date
}

@test "a word after a blank is no unit or zone where other lines have arbitrary words" {
    right << 'END'
--sort=size|4 po|12 k|196 big|300 notes
--sort=size|0|512 foo|1.5K bar|2M go.mod
--sort=duration|3 build|5 m|70 test
--sort=size|900M 20K|1G 200M|2 GB 3 GB|3 GB 17|4.5 GB 2 MB
--sort=duration|3 ms 20|5m 12|6 min 200|1 h 30 files|2 days 12
--sort=duration|0:30 intro|4:05 song one|12:00 days of wine
--sort=date|2024-03-15 10:00:00 GET /a|2024-03-15 10:00:01 POST /b|2024-03-15 10:00:02 PUT /c
--sort=date|2024-03-15 10:00 DOG|2024-03-15 10:30 CAT|2024-03-15 11:00 COW
--sort=date|2024-03-15 10:00 ls|2024-03-15 10:30 cat x|2024-03-15 11:00 eat
--sort=date|2024-03-15 10:00 -12 coffee|2024-03-15 10:30 250 pay|2024-03-15 11:00 -3.50 tea
--sort=date|2024-03-15 12.50 lunch|2024-03-15 4.20 tea|2024-03-16 99.00 rent
--sort=date|Mar 30 10:00:00 h a 2024 x|Apr  1 00:00:02 h c|Apr  2 00:00:02 h d
-n|3 pears|5 apples|12 monkeys
-n|2 in|3 an|5 the|7 a
-n -t,|5 Elm St,x|12 Main,y|30 Oak Avenue,z
END
}

@test "what cannot change the order gets no warning" {
    right << 'END'
--sort=size|3 kg|5 kg|10 kg
--sort=size|3kg|5kg|10kg
--sort=duration --csv|1 tick|3 ticks|20 ticks
--sort=date|2024-03-15 10:00 IST|2024-03-15 11:00 IST
--sort=date|2024-01-15 10:00 GMT|2024-07-15 11:00 IST
--sort=date|2024-03-15 ab 10:00|2024-03-16 ab 9:00
--sort=date|2024-03-15 ab 09:00|2024-03-15 ab 10:00
--sort=hex|00:1a:2b|00:1b:00|0a:00:00
END
}

@test "what looks like more of the value gets a warning" {
    warned << 'END'
--sort=date|read 'IST'*offset|2024-03-15 12:00 IST|2024-03-15 10:00 UTC
--sort=date|read '???'*offset|2024-03-15 12:00 ICT a|2024-03-15 10:00 BRT b
--sort=date|read 'XYZ'|2024-03-15 12:00 XYZ a|2024-03-15 10:00 UTC b
--sort=date|offset|2024-03-15T12:00:00[Asia/Tokyo]|2024-03-15T10:00:00[Europe/Berlin]
--sort=date|offset|2024-03-15 12:00 Eastern Standard Time|2024-03-15 10:00 Pacific Time
--sort=date|nachm.|15.3.2024 11:00 vorm.|15.3.2024 1:00 nachm.
--sort=date|--date-format|2024-03-15 ab 9:00|2024-03-15 ab 10:00
--sort=date -u|--date-format|2024-03-15 ab 09:00|2024-03-15 ab 10:00
--sort=date|--date-format|15.03.2024 9.30|15.03.2024 10.05
--sort=date|--date-format|15/03/2024 9h30|15/03/2024 10h05
--sort=date|--date-format|2024 3 9|2024 3 10
--sort=date|--date-format|Jun 30 10:00, 2023|Mar 1 10:00, 2025
--sort=date|--date-format|10:00 - 30/06/2023|09:00 - 21/03/2025
--sort=date|--date-format|11-02 08:15:01.250|02-27 23:59:58.004
--sort=date|read 'BC'|1200 BC|1000
--sort=size|another unit|900 sectors|2 GB
--sort=size|another unit|900 blocks|2 cylinders
--sort=size|another unit|900 КБ|2 МБ
--sort=size|another unit|900 MB/h|2 MB/s
--sort=duration|another unit|30 Minuten|2 Stunden
--sort=duration|another unit|1 day 3 Stunden|1 day 20 Stunden
--sort=duration|another unit|1:30 min|1:10 h
--sort=duration|without a unit*does not read '30'; add the unit|1 h 30|70 min
--sort=duration|without a unit|1 h 30|1 h 5 min|1 h 45
--sort=duration -t,|without a unit*does not read '20'|3min 20,a|190s,b
--sort=size|does not read '200 MB'|1 GB 200 MB|1100 MB
--sort=size -t,|does not read '200M'|1G 200M,a|1100M,b
--sort=duration|decimal|1 1/2 hours|100 min
-n|another unit|300 g flour|5 kg sugar
-g|another unit|900 MHz|2 GHz
-N|another unit|5千|3万
-N|decimal|2 1/4|2 1/2
-N|decimal|9×10^2|3×10^5
--sort=hex|key of its own|1:f|1:10
--sort=semver|read 'beta'|1.2.3 beta|1.2.3
END
}

@test "it is found anywhere in the input" {
    for pair in 'date|2024-03-15 10:00 UTC|2024-03-15 12:00 IST' 'date|2024-03-15 10:00 IST|2024-03-15 12:00 UTC' \
        'date|2024-03-15|2024-03-15 ab 9:00' 'duration|5 ticks|3 ms' 'size|2 GB|900 sectors' 'date|3/14/99|3/14/68' \
        'date|Dec 31 23:59:01 h a|Jan  1 00:00:02 h b'; do
        IFS='|' read -r word usual odd <<< "$pair"
        { yes "$usual" || :; } | head -30000 > in
        echo "$odd" >> in
        run -0 --separate-stderr qxsort --sort="$word" -o out in
        said "'$odd'"
    done
}

@test "a guess that the data makes doubtful gets a warning" {
    warned << 'END'
--sort=date|'14-Mar-68'*century|21-Jul-88|14-Mar-68
--sort=date --date-format=%y%m%d|century|880721|680314
--sort=date|--date-order=ymd*dmy|23/12/30|24/01/02|23/11/05
--sort=date|--date-order=ymd|23.12.30|24.01.02|23.11.05
--sort=date|line 3*New Year|Dec 30 10:00:00 a|Dec 31 23:59:01 b|Jan  1 00:00:02 c
--sort=date|New Year|Jan 2 10:00 a|Dec 31 23:59 b|Jan 1 00:00 c|Dec 30 08:00 d
--sort=date|New Year|Jul 1|Sep 1|Dec 5|Jan 20|Jun 1
--sort=date|New Year|Jun 1|Jan 20|Dec 5|Sep 1|Jul 1
--sort=date|China|2024-03-15 12:00 CST|2024-03-15 10:00 UTC
--sort=size|'1023KB'*KiB|1023KB|1.0MB
END
    right << 'END'
--sort=date --date-order=ymd|23.11.05|23/12/30|24-01-02
--sort=date --date-order=dmy|24/01/02|23/11/05|23/12/30
--sort=date|03/06/24|25/06/24|14/07/24
--sort=date|15/06/22|15/06/23|15/06/24
--sort=date|Jan 5|Jul 4|Dec 25
--sort=date|Jan 1 10:00|Apr 1 10:00|Jul 1 10:00|Oct 1 10:00|Dec 31 10:00
--sort=date|2024-03-15 12:00 EST|2024-03-15 12:00 CST|2024-03-15 20:00 UTC
--sort=size|1010 MB|2 GB
END
}
