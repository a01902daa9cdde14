" Colours for clingo's language. Where two items start at the same place, the later one wins.
if exists('b:current_syntax')
  finish
endif

syntax include @clingoPython syntax/python.vim
unlet! b:current_syntax
syntax include @clingoLua syntax/lua.vim
unlet! b:current_syntax

syntax case match
syntax iskeyword @,48-57,_,'
syntax spell notoplevel
" Block comments nest and scripts are long, so no nearby line is a safe place to start.
syntax sync clear
syntax sync fromstart

syntax match clingoOperator "\.\.\|[-+*/\\^?&~@|<>=!]"
syntax match clingoNeck ":[-~]"
syntax match clingoNumber "\<\%(0x\x\+\|0o\o\+\|0b[01]\+\|\d\+\)"
syntax match clingoVariable "\<[_']*\u\k*\|\<_\>"
syntax match clingoFunction "\<[_']*\l\k*\ze\%(\s*(\|/\d\+\s*\.\.\@!\)"
syntax match clingoTheoryAtom "\%(\k\|[)"|]\)\@1<!&[_']*\l\k*"
syntax match clingoCall "\%(\k\|)\)\@1<!@[_']*\l\k*"
syntax match clingoModifier "\<\%(default\|override\|level\|sign\|factor\|init\|true\|false\|free\|release\)\ze\s*]"
syntax keyword clingoNot not

syntax match clingoUnknown "#\w\+"
syntax match clingoDirective "#\%(const\|defined\|edge\|external\|heuristic\|program\|project\|show\|theory\)\>"
syntax match clingoDirective "#m\%(in\|ax\)imi[sz]e\>"
syntax match clingoDirective "#include\>" nextgroup=clingoLibrary skipwhite
syntax match clingoLibrary "<\k\+>" contained
syntax match clingoAggregate "#sum+\|#\%(sum\|count\|min\|max\|avg\|even\|odd\)\>"
syntax match clingoConstant "#\%(true\|false\|inf\%(imum\)\=\|sup\%(remum\)\=\)\>"

syntax region clingoString start=+"+ end=+"\|$+ contains=clingoBadEscape,clingoEscape
syntax match clingoBadEscape "\\." contained
syntax match clingoEscape +\\["\\n]+ contained

syntax region clingoScript matchgroup=clingoDirective start="#script\>" end="#end"
syntax region clingoPythonScript matchgroup=clingoDirective start="#script\s*(\s*python\s*)" end="#end" keepend contains=@clingoPython
syntax region clingoLuaScript matchgroup=clingoDirective start="#script\s*(\s*lua\s*)" end="#end" keepend contains=@clingoLua

syntax keyword clingoTodo TODO FIXME contained
syntax match clingoComment "\%(%\*\@!\|#!\).*" contains=clingoTodo,@Spell
" A line comment inside a block comment hides the rest of its line, *% included.
syntax match clingoHiddenLine "%\*\@!.*" contained contains=clingoTodo,@Spell
syntax region clingoBlockComment matchgroup=clingoComment start="%\*" end="\*%" contains=clingoBlockComment,clingoHiddenLine,clingoTodo,@Spell

highlight default link clingoAggregate Keyword
highlight default link clingoBadEscape Error
highlight default link clingoBlockComment Comment
highlight default link clingoCall Special
highlight default link clingoComment Comment
highlight default link clingoConstant Constant
highlight default link clingoDirective PreProc
highlight default link clingoEscape SpecialChar
highlight default link clingoFunction Function
highlight default link clingoHiddenLine Comment
highlight default link clingoLibrary String
highlight default link clingoModifier Constant
highlight default link clingoNeck Statement
highlight default link clingoNot Keyword
highlight default link clingoNumber Number
highlight default link clingoOperator Operator
highlight default link clingoString String
highlight default link clingoTheoryAtom Type
highlight default link clingoTodo Todo
highlight default link clingoUnknown Error
highlight default link clingoVariable Identifier

let b:current_syntax = 'clingo'
