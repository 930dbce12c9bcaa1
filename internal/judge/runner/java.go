package runner

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
)

// javaToken matches a comment, a text block, a string, a character, a name with
// its dots, or any other character.
var javaToken = regexp.MustCompile(`(?s)//[^\n]*|/\*.*?\*/|"""(?:\\.|[^\\])*?"""|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|[\pL\pN_$.]+|\S`)

// javaNames returns the name that javac requires of a source's file, and the
// name by which java finds the class that has its main method.
func javaNames(source []byte) (file, mainClass string) {
	outline := outlineJava(source)
	name := cmp.Or(outline.publicClass, "Main")
	// A helper may have a main method too. The likeliest is the classic one of the
	// public class, and then that of the least nested.
	slices.SortStableFunc(outline.mains, func(a, b javaMain) int { return slices.Compare(a.rank(name), b.rank(name)) })
	if len(outline.mains) > 0 {
		mainClass = strings.Join(outline.mains[0].classes, "$")
	}
	// Since Java 25 a main method may stand outside any class, which is then named after the file.
	return name + ".java", outline.prefix + cmp.Or(mainClass, name)
}

// A javaOutline is what we need to know of a source file.
type javaOutline struct {
	prefix      string // the package and a dot
	publicClass string // the top-level class that is public
	mains       []javaMain
}

// A javaMain is a main method.
type javaMain struct {
	classes []string // that enclose it, from the outermost
	classic bool     // it takes a String[]; only newer versions of Java start one that does not
}

// rank is least for the main method that is most likely the program's.
func (m javaMain) rank(publicClass string) []int {
	rank := []int{1, 1, len(m.classes)}
	if m.classic {
		rank[0] = 0
	}
	if slices.Equal(m.classes, []string{publicClass}) {
		rank[1] = 0
	}
	return rank
}

func outlineJava(source []byte) (outline javaOutline) {
	tokens := slices.DeleteFunc(javaToken.FindAllString(string(source), -1), func(token string) bool {
		return strings.HasPrefix(token, "//") || strings.HasPrefix(token, "/*")
	})
	var (
		sawPublic bool     // at the top level
		declared  string   // the class whose opening brace comes next
		open      []string // for each open brace, its class or ""
	)
	for i, token := range tokens {
		following := tokens[i+1:]
		switch {
		case token == "{":
			open, declared = append(open, declared), ""
		case token == "}" && len(open) > 0:
			open = open[:len(open)-1]
		case len(following) == 0:
		case token == "package":
			outline.prefix = following[0] + "."
		case token == "public" && len(open) == 0:
			sawPublic = true
		case slices.Contains([]string{"class", "interface", "enum", "record"}, token) && isJavaName(following[0]):
			if declared = following[0]; sawPublic && outline.publicClass == "" && len(open) == 0 {
				outline.publicClass = declared
			}
		case token == "void" && isMainMethod(following) && !slices.Contains(open, ""):
			outline.mains = append(outline.mains, javaMain{slices.Clone(open), following[2] != ")"})
		}
	}
	return outline
}

var (
	isJavaName     = regexp.MustCompile(`^[\pL_$][\pL\pN_$]*$`).MatchString
	mainParameters = regexp.MustCompile(`^main\((\)|(final)?(java\.lang\.)?String[^,)]*(\[\]|\.\.\.)[^,)]*\))`)
)

// isMainMethod reports whether tokens start with a main method's name and parameters.
func isMainMethod(tokens []string) bool {
	const longest = 8 // main ( final String [ ] args )
	return mainParameters.MatchString(strings.Join(tokens[:min(len(tokens), longest)], ""))
}
