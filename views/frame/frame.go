// Package frame draws what every page has around its content, and the controls that pages share.
package frame
