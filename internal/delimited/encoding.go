package delimited

import (
	"bytes"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// UTF8 names the encoding that needs no decoder.
const UTF8 = "utf-8"

// MarkedEncoding returns the encoding that the start of a file shows by a
// byte-order mark or by the zero bytes of UTF-16, or "".
func MarkedEncoding(head []byte) string {
	for _, mark := range [...][2]string{
		{"\xef\xbb\xbf", UTF8}, {"\xff\xfe\x00\x00", "utf-32le"}, {"\x00\x00\xfe\xff", "utf-32be"}, {"\xff\xfe", "utf-16le"}, {"\xfe\xff", "utf-16be"},
	} {
		if bytes.HasPrefix(head, []byte(mark[0])) {
			return mark[1]
		}
	}
	var zeros [2]int
	head = head[:min(len(head), 512)]
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case zeros[1] > len(head)/4 && zeros[0] <= len(head)/32:
		return "utf-16le"
	case zeros[0] > len(head)/4 && zeros[1] <= len(head)/32:
		return "utf-16be"
	}
	return ""
}

// Decode returns the text of in as UTF-8, without a byte-order mark.
func Decode(in io.Reader, name string) (io.Reader, error) {
	if name != "" && !strings.EqualFold(name, UTF8) {
		found, err := findEncoding(strings.ToLower(name))
		if err != nil {
			return nil, err
		}
		in = found.NewDecoder().Reader(in)
	}
	const mark = "\ufeff"
	head, err := io.ReadAll(io.LimitReader(in, int64(len(mark))))
	return io.MultiReader(bytes.NewReader(bytes.TrimPrefix(head, []byte(mark))), in), err
}

func findEncoding(name string) (encoding.Encoding, error) {
	switch name {
	case "utf-32le":
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), nil
	case "utf-32be":
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), nil
	case "utf-16":
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), nil
	case "latin-1":
		return charmap.Windows1252, nil
	}
	if found, err := htmlindex.Get(name); err == nil {
		return found, nil
	}
	if found, err := ianaindex.IANA.Encoding(name); err == nil && found != nil {
		return found, nil
	}
	return nil, fmt.Errorf("unknown encoding %q", name)
}

// fromWindows1252 decodes the bytes that are not UTF-8, and reports whether the result looks wrong:
// western words seldom have three accents in a row, or a sign such as ¨ between letters.
func fromWindows1252(text []byte) (decoded []byte, foreign bool) {
	for run := 0; len(text) > 0; {
		r, size := utf8.DecodeRune(text)
		if r == utf8.RuneError && size == 1 {
			r = charmap.Windows1252.DecodeByte(text[0])
		}
		if run++; r < utf8.RuneSelf {
			run = 0
		}
		foreign = foreign || run >= 3 || strings.ContainsRune("¨¡¦¤¬¯¸\ufffd", r)
		decoded, text = utf8.AppendRune(decoded, r), text[size:]
	}
	return decoded, foreign
}
